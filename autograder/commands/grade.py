"""`so3 grade`"""

import atexit
import gc
from pathlib import Path

import click

from autograder.commands import FOLDER, PATH, course_option

_SAMPLE_SIZE = 16
_DEFAULT_FOLDER = Path("so3-class")
_COUNT = click.IntRange(min=1)
_KEPT = "The class folder remembers it."


@click.command()
@click.argument("path", type=PATH, required=False)
@click.option(
    "--out",
    type=FOLDER,
    metavar="DIR",
    help="The class folder. Use the same one all term. [default: so3-class, or so3-sample]",
)
@click.option(
    "--sample",
    type=_COUNT,
    is_flag=False,
    flag_value=_SAMPLE_SIZE,
    metavar="[N]",
    help=f"Make a simulated class of N students ({_SAMPLE_SIZE} if not given), and grade it.",
)
@click.option(
    "--lesson",
    "lessons",
    multiple=True,
    metavar="LESSON",
    help="Take only this assignment from the download, by name or number. It can be repeated.",
)
@click.option("--roster", type=PATH, metavar="FILE", help=f"The class list, CSV or xlsx. {_KEPT}")
@click.option(
    "-j", "--jobs", type=_COUNT, metavar="N", help="Worker processes. [default: all cores]"
)
@click.option("--scheduler", metavar="ADDRESS", help="Grade on this Dask cluster instead.")
@click.option(
    "--time-limit",
    "cpu_seconds",
    type=click.FloatRange(0, 86400, min_open=True),
    metavar="SECONDS",
    help=f"Processor time for one batch of calls to a function; 10 at first. {_KEPT}",
)
@click.option(
    "--memory-limit",
    "memory_mb",
    type=_COUNT,
    metavar="MB",
    help=f"Memory for a student's code; 1024 at first. {_KEPT}",
)
@click.option(
    "--scratch-limit",
    "scratch_mb",
    type=_COUNT,
    metavar="MB",
    help=f"What a student's code may write to disk; 64 at first. {_KEPT}",
)
@click.option("--force", is_flag=True, help="Grade even what has not changed. Keeps manual marks.")
@course_option
def command(
    course_folder: Path | None,
    path: Path | None,
    out: Path | None,
    sample: int | None,
    lessons: tuple[str, ...],
    roster: Path | None,
    jobs: int | None,
    scheduler: str | None,
    force: bool,
    **limits: float | None,
) -> None:
    """Grade a notebook, a folder or a zip into a class folder.

    PATH may be a download from Canvas, Moodle, Blackboard or Brightspace, nbgrader's submitted/,
    or a plain folder that holds STUDENT.ipynb or STUDENT/.../*.ipynb. Without PATH, the class
    folder is brought up to date with its policy.toml, manual marks and the tests.

    Only what has changed is graded again, and manual marks are kept. Of several attempts, the
    latest with any work in it counts. A file that cannot be read is listed, and is not a zero.
    """
    from autograder.sandbox.launch import get_ready

    gc.set_threshold(50_000)  # By default, a twentieth of a run goes to looking for garbage.
    atexit.register(gc.freeze)  # Nor is there any use in looking as the process ends.
    if (path or sample) and not scheduler:
        get_ready()  # Beside the imports below, which take as long.

    from autograder.authoring.course import named_course
    from autograder.classroom.course_copy import class_course
    from autograder.classroom.ledger import is_class
    from autograder.common.text import counted
    from autograder.runs.batch import Options, grade_class
    from autograder.runs.summary import summary

    if sample and path:
        raise click.UsageError("Give either PATH or --sample, not both.")
    if lessons and not (path or sample or roster):
        raise click.UsageError("--lesson says what a download or a --roster is for. Give one.")
    if jobs and scheduler:
        raise click.UsageError("--jobs is for this machine; a Dask cluster has its own workers.")
    if not (path or out or sample or is_class(_DEFAULT_FOLDER)):
        raise click.UsageError("Give the PATH of the submissions, or try --sample.")
    if path and not out and is_class(path):
        out = path
    folder = out or (Path("so3-sample") if sample else _DEFAULT_FOLDER)
    course = named_course(course_folder)
    if sample:
        from autograder.runs.sample import write_sample

        path = write_sample(folder, sample, course or class_course(folder))
        click.echo(f"Simulated {counted(sample, 'student')} in {path}.")
    changed = {name: value for name, value in limits.items() if value is not None}
    options = Options(
        roster=roster,
        limits=changed,
        jobs=jobs,
        scheduler=scheduler,
        force=force,
        course=course,
        lessons=lessons,
    )
    run, standing = grade_class(path, folder, options)
    click.echo(summary(run, standing, folder))
    if run.failed:
        raise click.ClickException(
            f"The grader itself failed on {counted(run.failed, 'file')}. Run this again."
        )
