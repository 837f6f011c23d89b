class Error(Exception):
    """The base of every exception that fairknap raises on purpose."""


class InputError(Error, ValueError):
    """An election that cannot be read or built. `line` is 0 if the fault has no single line."""

    def __init__(self, message: str, file: str = "", line: int = 0, cause: str = "") -> None:
        super().__init__(message)
        self.file = file
        self.line = line
        self.cause = cause or message


class OptionError(Error, ValueError):
    """Options that are wrong whatever the election."""


class Refusal(Error, ValueError):
    """A well-formed request that cannot be met for this election, with the reason."""


class OutputError(Error, OSError):
    """A result file that cannot be written, or that another run holds."""
