"""assembler screen: run SCREEN3 input files."""

import json
from pathlib import Path

import click


@click.command("screen", short_help="Run SCREEN3 input files.")
@click.argument(
    "files", metavar="FILE.dat...", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False)
)
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON a file, in place of the listing.")
def command(files: tuple[Path, ...], as_json: bool) -> None:
    """Run EPA's SCREEN3 input files with this project's implementation of the method, and print the listings.

    A file that cannot be run is named on standard error, and does not stop the others.
    """
    from assembler.dispersion import ModelError
    from assembler.dispersion.dat import read_dat
    from assembler.dispersion.listing import listing
    from assembler.dispersion.record import record
    from assembler.dispersion.run import solve
    from extractors.bounds import MAX_PROJECT_BYTES, read_bytes
    from extractors.errors import ReadError
    from extractors.text import decode

    failed = False
    for path in files:
        try:
            results = solve(read_dat(decode(read_bytes(path, MAX_PROJECT_BYTES))))
        except (ModelError, ReadError) as error:
            click.echo(f"{path}{f', line {error.line}' if error.line else ''}: {error}", err=True)
            failed = True
        else:
            click.echo(json.dumps(record(results, path.stem)) if as_json else listing(results))
    if failed:
        raise SystemExit(1)
