"""The exceptions and the warning."""


class Error(Exception):
    """A problem has no result. If the fault has a place in a text, `line` and `column` give it, from 1."""

    def __init__(self, message: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(message)
        self.line = line
        self.column = column


class InputError(Error, ValueError):
    """The input or an option is unreadable or meaningless."""


class LimitError(Error):
    """The problem passes a stated limit, or the timeout."""


class InternalError(Error):
    """A bug in sparsefactor."""


class ReadingWarning(UserWarning):
    """The input might have been meant in another way than it was read."""
