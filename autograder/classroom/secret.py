"""The class's secret, from which the hidden inputs are drawn."""

import contextlib
import secrets
from pathlib import Path

from so3ref.common.atomic import write_atomically

SECRET_FILE = "so3-secret.txt"


def class_secret(folder: Path) -> str:
    """The secret of the class in `folder`, made on first use and readable by its owner alone."""
    path = folder / SECRET_FILE
    with contextlib.suppress(FileNotFoundError):
        if secret := path.read_text(encoding="utf-8-sig", errors="replace").strip():
            return secret
    secret = secrets.token_hex(16)
    write_atomically(path, secret + "\n", mode=0o600, durable=True)
    return secret
