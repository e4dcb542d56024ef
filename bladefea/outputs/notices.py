"""Notices from the writers to the user. In Python they are warnings, and the command line prints them."""

import warnings
from collections.abc import Iterable


class Notice(UserWarning):
    """A file was kept under another name, or something could not be drawn."""


def notify(texts: Iterable[str]) -> None:
    """Issue the notices. Call it after writing, so that no file is lost if the caller turns warnings into errors."""
    for text in dict.fromkeys(texts):
        warnings.warn(text, Notice, stacklevel=2)
