"""`lcx new`: a starter layout."""

import shlex
from pathlib import Path

import click
from click.core import ParameterSource

from compliance.engine.catalogue import countries
from layouts.country import Country, Job
from layouts.words import listed
from layouts.writers import write_sheets
from layouts.writers.destination import check_destination, refusal
from layouts.writers.starter import GUIDE, job_guide, job_starter, starter
from lcx.options import PATH
from lcx.printing import print_lines

_JOBS = [(country, job) for country in countries().values() for job in country.jobs]
_JOB_LIST = "\n".join(f"  {job.name:<19}{country.code}: {job.summary}" for country, job in _JOBS)


@click.command("new", epilog=f"\b\nJobs:\n{_JOB_LIST}")
@click.argument("path", type=PATH)
@click.option(
    "--job",
    type=click.Choice(list(dict.fromkeys(job.name for _, job in _JOBS)), case_sensitive=False),
    metavar="JOB",
    help="Only the columns that one kind of design needs. Without it, every column.",
)
@click.option(
    "--standards",
    type=click.Choice(list(countries()), case_sensitive=False),
    default=next(iter(countries())),
    show_default=True,
    help="The country whose standards, units, types and columns it has.",
)
@click.option("--example/--blank", default=True, show_default=True, help="With a worked design, or headings only.")
def command(path: Path, standards: str, example: bool, job: str | None = None) -> None:
    """Write a starter workbook to fill in.

    PATH ends in .xlsx, or has no ending for a folder of CSV files. Nothing is ever overwritten.
    """
    if path.is_symlink() or (path.exists() and not (path.is_dir() and not any(path.iterdir()))):
        raise refusal(path, "It already exists, and was left as it is. Give another name.")
    if path.suffix.lower() not in ("", ".xlsx"):
        raise refusal(path, "Give a name that ends in .xlsx, or one with no ending for a folder of CSV files.")
    check_destination(path)
    if job:
        country, chosen = _job_named(job, standards)
        write_sheets(job_starter(country, chosen, worked=example), path, guide=job_guide(chosen))
    else:
        write_sheets(starter(countries()[standards], worked=example), path, guide=GUIDE)
    print_lines(f"Wrote {path}. Fill it in, then run: lcx check {shlex.quote(str(path))}")


def _job_named(name: str, standards: str) -> tuple[Country, Job]:
    """That country's job. Unless a country was asked for, another's will do."""
    having = {country.code: (country, job) for country, job in _JOBS if job.name == name}
    if standards in having:
        return having[standards]
    if click.get_current_context().get_parameter_source("standards") is ParameterSource.DEFAULT:
        return next(iter(having.values()))
    own = listed([job.name for job in countries()[standards].jobs], "or")
    advice = f"Leave out --standards, or choose {own}." if own else "Leave out --standards."
    raise click.UsageError(f"The job '{name}' is for {listed(having)}, and not {standards}. {advice}")
