"""The package's one exception."""


class FvfeecError(Exception):
    """A fault that the user can mend, with a message of a line or two that names the cause."""
