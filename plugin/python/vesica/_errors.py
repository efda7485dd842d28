"""The exceptions of the package."""


class Error(Exception):
    """The library could not do what was asked. The text gives the cause."""


class BadInput(Error, ValueError):
    """Geometry or text that cannot be read, an option out of range, or input past a limit."""


class Cancelled(Error):
    """The progress function asked to stop."""
