"""The errors and the warning that the package raises."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tailtrim._result import Result


class TailtrimError(Exception):
    """A run failed. Unless it is one of the two subclasses, another attempt may succeed."""

    __module__ = "tailtrim"

    result: Result | None = None
    """The answer, if all that failed was writing it to `output`."""


class UsageError(TailtrimError):
    """The call is wrong, as with an unknown column, path or value."""

    __module__ = "tailtrim"


class DataError(TailtrimError):
    """The data cannot give an answer."""

    __module__ = "tailtrim"


class TailtrimWarning(UserWarning):
    """A reason to doubt a result. The text starts with the warning's code in brackets."""

    __module__ = "tailtrim"

    @property
    def code(self) -> str:
        """Such as ``poor-overlap``."""
        return str(self).partition("]")[0].lstrip("[")
