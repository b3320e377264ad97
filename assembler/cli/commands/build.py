"""assembler build"""

import sys
import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from assembler.cli.options import PATH, allow_option, set_option
from assembler.cli.printing import print_findings, tally
from extractors.text import printable

if TYPE_CHECKING:
    from assembler.workflow.portfolio import Job, Outcome

# About the output folder, so `assembler check` would not repeat them.
_KEPT_FILE_CODES = ("kept-file", "kept-not-public")


@click.command("build")
@click.argument("projects", nargs=-1, required=True, type=PATH)
@click.option("--out", type=PATH, metavar="DIR", help="Write here instead of PROJECT/build. Several go in DIR/NAME.")
@set_option
@allow_option
@click.option("--final", is_flag=True, help="Drop the DRAFT mark. Refuses while a gap is open.")
@click.option("--public", is_flag=True, help="Leave confidential files out, for the public record.")
@click.option("--watch", is_flag=True, help="Build again whenever a file is saved, until Ctrl-C.")
@click.option("--jobs", "workers", type=click.IntRange(1), metavar="N", help="Projects at once. Default: one a core.")
def command(
    projects: tuple[Path, ...],
    out: Path | None,
    settings: dict[str, str],
    allowed: tuple[Path, ...],
    final: bool,
    public: bool,
    watch: bool,
    workers: int | None,
) -> None:
    """Build each project's package."""
    from assembler.workflow.portfolio import Job, build_job, usable_cores

    jobs = [Job(project, out, settings, allowed, public, final) for project in projects]
    if len(jobs) > 1:
        jobs = _with_own_folders(jobs, out)
    if watch:
        _watch(jobs)
        return
    outcomes = _portfolio(jobs, workers or usable_cores()) if len(projects) > 1 else [_report(build_job(jobs[0]))]
    sys.exit(int(any(outcome.folder is None for outcome in outcomes)))


def _with_own_folders(jobs: Sequence["Job"], out: Path | None) -> list["Job"]:
    """Each project once. Names that differ only in case clash too, as they would on Windows and macOS."""
    jobs = list({job.root: job for job in jobs}.values())
    if out is None:
        return jobs
    owners: dict[str, Job] = {}
    for job in jobs:
        if (owner := owners.setdefault(job.root.name.casefold(), job)) is not job:
            raise click.UsageError(
                f"{owner.project} and {job.project} have the same folder name, so both would be written to "
                f"{out / job.root.name}. Rename one, or leave out --out."
            )
    return [replace(job, out=out / job.root.name) for job in jobs]


def _report(outcome: "Outcome") -> "Outcome":
    print_findings(outcome.findings, brief=not outcome.job.final)
    if outcome.crash:
        click.echo(f"error: {outcome.job.project} was not built. {printable(outcome.crash)}", err=True)
    if outcome.folder:
        summary = f" {printable(outcome.summary)}." if outcome.summary else ""
        click.echo(f"Wrote {outcome.folder / 'submission.pdf'}: {_size(outcome)}.{summary}")
    return outcome


def _size(outcome: "Outcome") -> str:
    return f"{outcome.pages} pages, {tally(outcome.findings)}"


def _portfolio(jobs: Sequence["Job"], workers: int) -> list["Outcome"]:
    from assembler.workflow.portfolio import build_all

    click.echo(f"Building {len(jobs)} projects, {min(workers, len(jobs))} at a time.", err=True)
    done: dict[Path, Outcome] = {}
    for outcome in build_all(jobs, workers):
        done[outcome.job.project] = outcome
        state = _size(outcome) if outcome.folder else f"failed. {printable(outcome.crash)}".strip()
        click.echo(f"[{len(done)}/{len(jobs)}] {printable(str(outcome.job.project))}: {state}", err=True)
        print_findings(found for found in outcome.findings if found.level == "error" or found.code in _KEPT_FILE_CODES)
    outcomes = [done[job.project] for job in jobs]
    _print_table(outcomes)
    return outcomes


def _print_table(outcomes: Sequence["Outcome"]) -> None:
    names_differ = len({outcome.job.root.name for outcome in outcomes}) == len(outcomes)
    rows = [("Project", "Status", "Pages", "Findings", "Controlling contaminant")]
    for outcome in outcomes:
        name = outcome.job.root.name if names_differ else str(outcome.job.project)
        status = "built" if outcome.folder else "failed"
        found = "crashed" if outcome.crash else tally(outcome.findings)
        rows.append((printable(name), status, str(outcome.pages or "-"), found, printable(outcome.summary) or "-"))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        click.echo("  ".join(map(str.ljust, row, widths)).rstrip())


def _watch(jobs: Sequence["Job"]) -> None:
    for job in jobs:
        if not job.root.is_dir():
            raise click.UsageError(f"{job.project} is not a folder, so it cannot be watched.")
    try:
        from assembler.workflow.watching import watch

        for outcome in watch(jobs):
            _report(outcome)
            state = "built" if outcome.folder else "not built"
            click.echo(f"{time.strftime('%X')} {outcome.job.project}: {state}. Watching; Ctrl-C stops.", err=True)
    except KeyboardInterrupt:
        click.echo("Stopped.", err=True)
    except (OSError, RuntimeError) as error:
        raise click.ClickException(
            f"Cannot watch for changes ({error}). Try with WATCHFILES_FORCE_POLLING=1."
        ) from error
