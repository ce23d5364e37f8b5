"""Finds a real recording: in the folder that SO3_DATA names, or else at its owners' address."""

import hashlib
import os
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from so3ref.common.browser import IN_BROWSER, download

_PATIENCE = 10  # seconds without a word from the server


@dataclass(frozen=True)
class Source:
    """A file that is not ours to ship. Its address names a commit, so its checksum holds."""

    url: str
    sha256: str

    @property
    def name(self) -> str:
        return self.url.rpartition("/")[2]

    @property
    def url_for_pages(self) -> str:
        """Where GitHub's redirect leads. A web page may read the file, but not the redirect."""
        return re.sub(r"github\.com/([^/]+/[^/]+)/raw/", r"raw.githubusercontent.com/\1/", self.url)

    def matches(self, data: bytes) -> bool:
        return hashlib.sha256(data).hexdigest() == self.sha256


class _Unavailable(Exception):
    """The message is a sentence for the student."""


def fetch(source: Source) -> Path | None:
    """The file, or None after saying why it cannot be had."""
    try:
        if os.environ.get("NBGRADER_EXECUTION"):
            raise _Unavailable("Grading needs no real recording.")
        if IN_BROWSER:
            return _in_browser(source)
        folder = os.environ.get("SO3_DATA")
        return _held(source, Path(folder).expanduser()) if folder else _downloaded(source)
    except _Unavailable as why:
        print(f"{why}\nGoing on with a simulated recording.")
        return None


def _held(source: Source, folder: Path) -> Path:
    path = folder / source.name
    try:
        data = path.read_bytes()
    except OSError as error:
        raise _Unavailable(
            f"SO3_DATA names the folder {folder}, where {source.name} cannot be read "
            f"({error.strerror}). Put it there, or unset SO3_DATA to have it downloaded."
        ) from None
    if not source.matches(data):
        raise _Unavailable(f"{path} has the wrong checksum. Replace it with {source.url}")
    return path


def _in_browser(source: Source) -> Path:
    """The file beside the notebook, or else a download that lasts as long as the kernel."""
    advice = (
        f"Save {source.url} on your computer, drag it into the list of files on the left, "
        "beside this notebook, and run this cell again."
    )
    beside, kept = Path(source.name), Path(tempfile.gettempdir(), source.name)
    if beside.exists():
        if not source.matches(beside.read_bytes()):
            raise _Unavailable(f"{beside} has the wrong checksum. {advice}")
        return beside
    if os.environ.get("SO3_NO_DOWNLOADS"):
        raise _Unavailable(f"This site downloads nothing from other hosts. {advice}")
    if not kept.exists():
        try:
            data = download(source.url_for_pages, 6 * _PATIENCE)
        except OSError as error:
            raise _Unavailable(f"The download failed: {error}. {advice}") from None
        if not source.matches(data):
            raise _Unavailable(f"The download has the wrong checksum. {advice}")
        kept.write_bytes(data)
    return kept


def _downloaded(source: Source) -> Path:
    import pooch

    advice = f"Run this cell again later, or save {source.url} in a folder that SO3_DATA names."
    try:
        path = pooch.retrieve(
            source.url,
            f"sha256:{source.sha256}",
            fname=source.name,
            path=pooch.os_cache("so3ref"),
            downloader=pooch.HTTPDownloader(progressbar=True, timeout=_PATIENCE),
        )
    except OSError as error:  # The errors of `requests` are among these.
        raise _Unavailable(f"The download failed: {_cause(error)}. {advice}") from None
    except ValueError:
        raise _Unavailable(
            f"The download has the wrong checksum, as when a network wants you to log in. {advice}"
        ) from None
    return Path(path)


def _cause(error: OSError) -> str:
    if (response := getattr(error, "response", None)) is not None:
        return f"the server answered {response.status_code}"
    if error.filename:
        return f"{error.filename} cannot be written"
    return "there is no network, or the server cannot be reached"
