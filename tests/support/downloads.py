"""Folders and zip archives of simulated submissions, from a mapping of names to contents."""

import io
import zipfile

NOTEBOOK = b'{"cells": [{"cell_type": "code", "source": []}], "nbformat": 4}'


def zipped(files, compression=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", compression) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return packed.getvalue()


def unzipped(archive):
    """The files of a zip, which is given by its path or as bytes."""
    with zipfile.ZipFile(io.BytesIO(archive) if isinstance(archive, bytes) else archive) as opened:
        files = {name: opened.read(name) for name in opened.namelist()}
        assert len(files) == len(opened.namelist()), "A name comes twice."
    return files


def write_folder(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data.encode() if isinstance(data, str) else data)
    return folder
