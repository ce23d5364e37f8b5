"""The student's package as a wheel, for a Jupyter that is already there: Colab, a hub, a browser.

It is so3ref without any notebook, so it tells nothing of a course's own assignments.
"""

import base64
import hashlib
from collections.abc import Sequence
from urllib.parse import quote

import so3ref
from autograder.authoring.bundles import STUDENT_REQUIREMENTS, library_files, licence
from autograder.authoring.course import Course
from autograder.authoring.settings import REQUIREMENTS
from autograder.common.files import Files, zipped

WHEEL = "Wheel-Version: 1.0\nGenerator: so3\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def student_wheel(course: Course, lessons: Sequence[str]) -> tuple[str, bytes]:
    """Its file name and contents.

    pip leaves an installed package alone if the version is the same, so the version ends with a
    digest of the contents.
    """
    files = library_files()
    facts = [
        f"Summary: What the notebooks of {' '.join(course.settings.title.split())} need",
        "Requires-Python: >=3.11",
        *(f"Requires-Dist: {line}" for line in STUDENT_REQUIREMENTS),
        "",
        f"Made for {', '.join(lessons)}.",
    ]
    stamp = hashlib.sha256("\n".join([*_record(files), *facts]).encode()).hexdigest()
    # pip would drop the leading zeros of a part that has only digits.
    version = f"{so3ref.__version__}+s{stamp[:8]}"
    header = ["Metadata-Version: 2.1", "Name: so3ref", f"Version: {version}"]
    about = {"METADATA": "\n".join([*header, *facts, ""]), "WHEEL": WHEEL, "LICENSE": licence()}
    info = f"so3ref-{version}.dist-info"
    files |= {f"{info}/{name}": text.encode() for name, text in about.items() if text}
    files[f"{info}/RECORD"] = "\n".join([*_record(files), f"{info}/RECORD,,", ""]).encode()
    return f"so3ref-{version}-py3-none-any.whl", zipped(files)


def package_files(course: Course, lessons: Sequence[str]) -> Files:
    """What a site serves at its top: the wheel, and a list that leads to it if it has an address.

    The wheel's name changes with each update. The list's does not, so notebooks can name it.
    """
    name, data = student_wheel(course, lessons)
    site = course.settings.site
    return {name: data} | ({REQUIREMENTS: f"{site}{quote(name)}\n".encode()} if site else {})


def _record(files: Files) -> list[str]:
    def digest(data: bytes) -> str:
        return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")

    return [f"{name},sha256={digest(data)},{len(data)}" for name, data in files.items()]
