"""The one error that callers are meant to catch, and the notes that warn."""


class SeamlessError(ValueError):
    """Bad input. The message is one line that names the file or option, and the cause."""


class MissingFileError(SeamlessError):
    """A file or a folder that was named does not exist."""


class SeveralPhotosError(SeamlessError):
    """Files that were given as the maps of one set are each a photo."""


class WarningNote(str):
    """A note on something that was not done as asked."""
