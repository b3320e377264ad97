"""assembler sweep"""

import sys
from pathlib import Path

import click

from assembler.cli.options import PATH, allow_option, set_option
from assembler.cli.printing import print_findings


@click.command("sweep")
@click.argument("project", type=PATH)
@click.option(
    "--vary",
    "varied",
    multiple=True,
    required=True,
    metavar="KEY=FROM..TO:STEPS",
    help='As in "sources.F1.height=6 m..15 m:10". Repeat it for a grid.',
)
@click.option("--out", type=PATH, metavar="FILE.csv", help="Write the rows here instead of printing them.")
@click.option("--chart", type=PATH, metavar="FILE.png", help="Draw the controlling percentage, as PNG or SVG.")
@set_option
@allow_option
def command(
    project: Path,
    varied: tuple[str, ...],
    out: Path | None,
    chart: Path | None,
    settings: dict[str, str],
    allowed: tuple[Path, ...],
) -> None:
    """Try many designs: a row for each, with its controlling contaminant."""
    from assembler.project.loading import Options
    from assembler.trace import Refusal
    from assembler.workflow import sweep_output
    from assembler.workflow.sweeping import Variation, sweep

    if chart and chart.suffix.lower() not in (".png", ".svg"):
        raise click.BadParameter("The chart's name must end in .png or .svg.", param_hint="--chart")
    try:
        variations = [Variation.parse(text) for text in varied]
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="--vary") from error
    try:
        swept = sweep(project, variations, Options(settings, allowed))
    except Refusal as refusal:
        print_findings(refusal.findings)
        sys.exit(1)
    print_findings(swept.findings, brief=True)
    files = {out: sweep_output.as_csv(swept).encode()} if out else {}
    if chart:
        from assembler.document.pdf import to_png

        picture = sweep_output.as_chart(swept)
        files[chart] = picture.svg.encode() if chart.suffix.lower() == ".svg" else to_png(picture)
    for path, content in files.items():
        if path.resolve() in swept.inputs:
            raise click.ClickException(f"{path} is one of the project's inputs. Choose another name.")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        except OSError as error:
            raise click.ClickException(f"{path} cannot be written: {error.strerror}.") from error
        click.echo(f"Wrote {path}", err=True)
    if not out:
        click.echo(sweep_output.as_table(swept) if sys.stdout.isatty() else sweep_output.as_csv(swept), nl=False)
