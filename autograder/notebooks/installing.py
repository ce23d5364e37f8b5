"""The lines with which a notebook gets the course's package. Grading takes no notice of them.

So the site's address can change without making a new edition, and `%pip install` earns no remark.
"""

import re

import so3ref

_GUARD = """\
try:  # Set-up. Run this cell first.
    from so3ref.exercises import require_version, use_assignment
    require_version("{version}")
except ImportError as error:
    from IPython.core.error import UsageError
    state = "not installed" if isinstance(error, ModuleNotFoundError) else "too old"
    raise UsageError(
        f"The course's package is {{state}}. {advice}"
    ) from None"""
_WITH_SITE = (
    "Run the line below in a new cell,\\n",
    "restart the kernel, and run this cell again.\\n\\n",
)
_WITHOUT_SITE = (
    "Get it from the course's site, or from\\n",
    "your instructor's kit, as they describe. Do not install it by name from PyPI.",
)
# Any wording and any formatter's layout: notebooks of every edition come back.
_ANY_GUARD = re.compile(
    r"(?m)^try:.*\n    from so3ref\.exercises import require_version\b.*\n"
    r"(?:(?:[ \t].*|except ImportError.*)?\n){1,30}?    \) from None$"
)
_PIP_LINE = re.compile(r"(?m)^[%!]pip3? +install\b[^\\\n]*$")


def guard(install_line: str) -> str:
    """What opens the set-up cell. IPython shows a `UsageError` without a traceback."""
    advice = (*_WITH_SITE, install_line) if install_line else _WITHOUT_SITE
    version = ".".join(so3ref.__version__.split(".")[:2])
    return _GUARD.format(version=version, advice='"\n        "'.join(advice))


def without_guard(code: str) -> str:
    """With blank lines in its place, so that the others keep their numbers."""
    return _ANY_GUARD.sub(lambda found: "\n" * found[0].count("\n"), code)


def without_installing(code: str) -> str:
    return _PIP_LINE.sub("", without_guard(code))
