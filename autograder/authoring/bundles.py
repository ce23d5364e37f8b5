"""What the zip archives that we write have in common, from a checkout or an installed wheel."""

import io
import re
import stat
import tomllib
import zipfile
from collections.abc import Collection, Mapping
from importlib import metadata
from pathlib import Path

import so3ref
from autograder.classroom.files import write_atomically
from so3ref.common.errors import UserError
from so3ref.workspace.course_files import course_folder

Files = dict[str, bytes]

_LIBRARY = Path(so3ref.__file__).parent
_STUDENT_PACKAGES = ("anywidget", "ipywidgets", "matplotlib", "numpy", "pooch", "scipy", "tqdm")


def files_under(folder: Path, prefix: str, *, without: Collection[str] = ()) -> Files:
    """A folder's files by their names in an archive, less caches and the parts `without`."""
    files = {}
    for path in sorted(folder.rglob("*")):
        parts = path.relative_to(folder).parts
        hidden = any(part.startswith(".") or part == "__pycache__" for part in parts)
        if path.is_file() and not hidden and parts[0] not in without:
            files["/".join((prefix, *parts))] = path.read_bytes()
    return files


def library_files(folder: str = "") -> Files:
    """so3ref as a wheel installs it, without any notebook."""
    return files_under(_LIBRARY, f"{folder}/so3ref".lstrip("/"), without={"_course"})


def licence() -> str:
    return metadata.distribution("so3ref").read_text("licenses/LICENSE") or ""


def requirements() -> dict[str, str]:
    """What the project depends on, by package name, extras aside."""
    if _LIBRARY in course_folder().parents:
        lines = [line for line in metadata.requires("so3ref") or () if "extra ==" not in line]
    else:  # The record of an editable installation lags behind the checkout.
        project = (_LIBRARY.parent / "pyproject.toml").read_text(encoding="utf-8")
        lines = tomllib.loads(project)["project"]["dependencies"]
    return {re.split(r"[^\w.-]", line)[0].lower(): line for line in lines}


def student_requirements(*more: str) -> list[str]:
    """What the lessons need in a Jupyter that is already there, and the packages `more`."""
    return [line for name, line in requirements().items() if name in (*_STUDENT_PACKAGES, *more)]


def zipped(files: Mapping[str, bytes]) -> bytes:
    """The same files give the same archive. Scripts, which begin with #!, are executable."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in files.items():
            info = zipfile.ZipInfo(name)
            info.create_system = 3  # Unix, or the permissions would be ignored.
            info.external_attr = (stat.S_IFREG | (0o755 if data[:2] == b"#!" else 0o644)) << 16
            archive.writestr(info, data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def write_zip(path: Path, files: Mapping[str, bytes], *, mode: int = 0o666) -> None:
    if path.suffix.lower() != ".zip":
        raise UserError(f"{path} must have a name that ends in .zip.")
    write_atomically(path, zipped(files), mode=mode)
