"""The one error that callers are meant to catch."""


class SeamlessError(ValueError):
    """Bad input. The message is one line that names the file or option, and the cause."""
