"""The one exception that the model raises."""


class ModelError(ValueError):
    """Input that SCREEN3's method cannot take. The message gives the cause and the fix.

    `line` is the line of a .dat file, and `option` the field of a `Setup`, that is at fault.
    """

    def __init__(self, message: str, *, line: int | None = None, option: str = "") -> None:
        super().__init__(message)
        self.line = line
        self.option = option
