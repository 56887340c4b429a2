"""The keywords for reading and writing files, and the form in which the jar gets keywords.

A study's own keywords are in `_study`. The jar supplies every default and checks every range.
"""

import dataclasses
import json
import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from tailtrim._errors import UsageError
from tailtrim._study import NAMES_COLUMNS, Study, Value


@dataclass(frozen=True, kw_only=True)
class Source:
    """
    format
        For a path: its format, where the content does not show it, or any Spark source.
    read_options
        For a path: options of that format or source.
    delimiter
        For a text file: what separates its fields.
    encoding
        For a text file: its encoding, such as "windows-1252".
    decimal
        For a text file: the decimal mark.
    thousands
        For a text file: the thousands separator.
    skip_lines
        For a text file: how many lines stand above the header.
    sheet
        For a workbook: the sheet, by its name or its number.
    """

    format: str | None = None
    read_options: Mapping[str, Value] | None = None
    delimiter: str | None = None
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    thousands: str | None = None
    skip_lines: int | None = None
    sheet: str | int | None = None

    def read_option_texts(self) -> dict[str, str]:
        """The read options as text, with booleans in lower case as Spark spells them."""
        return {
            key: str(value).lower() if isinstance(value, bool) else str(value)
            for key, value in (self.read_options or {}).items()
        }

    def to_arguments(self) -> list[str]:
        """The source's options as the command line takes them."""
        single = [pair for pair in given(self, Source).items() if pair[0] != "read_options"]
        pairs = [("read_option", f"{key}={text}") for key, text in self.read_option_texts().items()]
        return [f"--{name.replace('_', '-')}={value}" for name, value in single + pairs]


@dataclass(frozen=True, kw_only=True)
class Output:
    """
    output
        A folder to write the result to, as `Result.save` does. It is checked before the run.
    overwrite
        Replace an earlier result in that folder.
    scores
        Also write each row's propensity and weight there, as scores.parquet.
    """

    output: str | os.PathLike[str] | None = None
    overwrite: bool = False
    scores: bool = False


def given(options: object, group: type[Any]) -> dict[str, Any]:
    """The keywords of one group, such as `Source`, that the caller gave a value."""
    values = ((field.name, getattr(options, field.name)) for field in dataclasses.fields(group))
    return {keyword: value for keyword, value in values if value is not None}


def study_json(study: Study) -> str:
    """The study as Java's `Study.fromJson` reads it."""
    for field in dataclasses.fields(Study):
        if field.metadata == NAMES_COLUMNS:
            _require_names(field.name, getattr(study, field.name))
    if isinstance(study.predictions, set | frozenset):
        raise UsageError(
            "predictions is a set, which has no order. Give a list: the column for control, then"
            " the column for treatment."
        )
    values = given(study, Study).items()
    return json.dumps({name.replace("_", "-"): _for_json(name, value) for name, value in values})


def _require_names(keyword: str, value: Any) -> None:
    """Refuses a column's values, or a Spark Column, where the column's name belongs."""
    if isinstance(value, list | tuple):
        for item in value:
            _require_names(keyword, item)
        return
    kind = type(value).__name__
    if kind == "Column" or _holds_values(value):
        own = getattr(value, "name", None)
        name = own if isinstance(own, str) else "name"
        add = "withColumn" if kind == "Column" else "assign"
        raise UsageError(
            f"{keyword} takes a column's name, not its values ({kind})."
            f' Write {keyword}="{name}", after adding the column with df.{add} if df lacks it.'
        )


def _holds_values(value: Any) -> bool:
    """Whether this is an array, a Series or an Index that cannot be a list of columns' names."""
    if not hasattr(value, "tolist") or getattr(value, "ndim", 0) == 0:
        return False
    items = value.tolist()
    return not all(isinstance(item, str) for item in items) or len(set(items)) < len(items)


def _for_json(keyword: str, value: Any) -> object:
    """The value with a list in place of any iterable, and Python's numbers in place of NumPy's."""
    if isinstance(value, float) and not math.isfinite(value):
        raise UsageError(f"{keyword} takes finite numbers, not {value}.")
    if isinstance(value, str | int | float):
        return value
    if hasattr(type(value), "item") and getattr(value, "ndim", None) == 0:
        return _for_json(keyword, value.item())
    if isinstance(value, Iterable):
        # A set's order differs from one Python process to the next, and the answer must not.
        items = sorted(value, key=str) if isinstance(value, set | frozenset) else value
        return [_for_json(keyword, item) for item in items]
    raise UsageError(f"{keyword} takes text or numbers, not {type(value).__name__}.")
