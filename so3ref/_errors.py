"""The error that commands show as one line, without a traceback."""


class UserError(Exception):
    """Something that the person at the keyboard can put right. The message says how."""
