"""`so3 audit`."""

from pathlib import Path

import click

from autograder.commands import course_option
from autograder.common.text import counted


@click.command()
@click.argument("names", nargs=-1, metavar="[LESSON or FUNCTION]...")
@click.option("--seed", type=click.IntRange(1), default=1, help="Seed of the hidden inputs.")
@click.option(
    "--sample", type=click.IntRange(1), metavar="N", help="Try only N mutants of each exercise."
)
@click.option("--jobs", type=click.IntRange(1), default=1, help="Processes to use.")
@course_option
def command(
    course_folder: Path | None, names: tuple[str, ...], seed: int, sample: int | None, jobs: int
) -> None:
    """Test the grader on mutants and on simulated answers."""
    from concurrent.futures import ProcessPoolExecutor
    from functools import partial
    from multiprocessing import get_context

    from tqdm import tqdm

    from autograder.authoring.audit.tally import Tally, audit, chosen_exercises
    from autograder.authoring.course import find_course

    course = find_course(course_folder)
    exercises = chosen_exercises(course, names)
    if not exercises:
        raise click.ClickException("There is no exercise to audit: plain asserts are left out.")
    total = Tally()
    with ProcessPoolExecutor(jobs, get_context("spawn")) as pool:
        one = partial(audit, seed=seed, sample=sample, course=course)
        tallies = pool.map(one, *zip(*exercises, strict=True))
        for tally in tqdm(tallies, total=len(exercises), unit="exercise", disable=None):
            total.merge(tally)
    click.echo("\n".join([*total.faults, *total.figures()]))
    if total.faults:
        faults = counted(len(total.faults), "fault")
        raise click.ClickException(f"The audit found {faults}, listed above.")
