"""Sends a pandas frame to Spark, in the layout that gateway.PandasSlice reads."""

from __future__ import annotations

import json
import math
import struct
import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from numbers import Real
from pathlib import Path
from typing import Any, BinaryIO, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api import types
from pyspark.sql import DataFrame, SparkSession

from tailtrim import _session
from tailtrim._errors import DataError

_MOST_CELLS_IN_SLICE = 2_000_000
_FEWEST_ROWS_IN_SLICE = 20_000
_NUMBER = (Real, Decimal, np.bool_)
# Turns microseconds into a time without a zone. A cast would shift it by the session's zone.
_WALL_TIME = "timestamp_ntz '1970-01-01 00:00:00' + interval '0.000001' second * {}"


@dataclass(frozen=True)
class _Column:
    """A column as it travels: as doubles, longs or strings, which `sql` turns into its own type."""

    carrier: Literal["double", "long", "string"]
    values: NDArray[Any]
    missing: NDArray[np.bool_]
    sql: str = "{}"

    def write(self, rows: slice, file: BinaryIO) -> None:
        file.write(self.missing[rows].tobytes())
        if self.carrier == "string":
            codes, labels = pd.factorize(self.values[rows])
            text = json.dumps(labels.tolist()).encode()
            file.write(codes.astype("<i8").tobytes() + struct.pack("<i", len(text)) + text)
        else:
            kind = "<f8" if self.carrier == "double" else "<i8"
            file.write(self.values[rows].astype(kind).tobytes())


@contextmanager
def sent(frame: pd.DataFrame, spark: SparkSession) -> Iterator[DataFrame]:
    """The frame in Spark, with its named index levels as columns. It lasts for the `with` block."""
    named = [(str(name), values) for name, values in frame.items()]
    named += [
        (str(name), pd.Series(frame.index.get_level_values(level)))
        for level, name in enumerate(frame.index.names)
        if name is not None and name not in frame.columns
    ]
    if not named or len(frame) == 0:
        raise DataError("The DataFrame is empty.")
    columns = [_column(values) for _, values in named]
    # Each slice becomes a partition. There is one for each core, unless they would be tiny or huge.
    for_each_core = math.ceil(len(frame) / spark.sparkContext.defaultParallelism)
    size = max(_MOST_CELLS_IN_SLICE // len(columns), 1)
    size = min(size, max(for_each_core, _FEWEST_ROWS_IN_SLICE))

    sending = _session.java_package(spark).gateway.SentFrame(spark._jsparkSession)
    try:
        with tempfile.TemporaryDirectory(prefix="tailtrim-") as folder:
            path = Path(folder, "slice")
            for start in range(0, len(frame), size):
                _write(columns, slice(start, min(start + size, len(frame))), path)
                sending.add(str(path))
        schema = ", ".join(f"c{i} {column.carrier}" for i, column in enumerate(columns))
        rows = DataFrame(sending.rows(schema), spark)
        typed = rows.selectExpr(*(column.sql.format(f"c{i}") for i, column in enumerate(columns)))
        yield typed.toDF(*(name for name, _ in named))
    finally:
        sending.close()


def _write(columns: list[_Column], rows: slice, path: Path) -> None:
    with path.open("wb") as file:
        file.write(struct.pack("<i", rows.stop - rows.start))
        for column in columns:
            column.write(rows, file)


def _column(values: pd.Series[Any]) -> _Column:
    missing = values.isna().to_numpy(dtype=bool)
    kind = types.infer_dtype(values[~missing], skipna=True)
    if kind in ("mixed", "mixed-integer", "unknown-array"):
        cells = values[~missing].tolist()
        if any(_is_collection(cell) for cell in cells):
            return _arrays(cells, missing)
        if any(isinstance(cell, Real) and not isinstance(cell, bool) for cell in cells):
            values = pd.Series([_whole(cell) for cell in values.tolist()], dtype=object)
            kind = types.infer_dtype(values[~missing], skipna=True)
        if kind.startswith("mixed") and all(isinstance(cell, _NUMBER) for cell in cells):
            kind = "floating"
    if kind in ("boolean", "integer"):
        seen = values[~missing]
        if len(seen) == 0 or -(2**63) <= int(seen.min()) <= int(seen.max()) < 2**63:
            whole = np.zeros(len(values), dtype=np.int64)
            whole[~missing] = seen.to_numpy(dtype=np.int64)
            return _Column("long", whole, missing, "{} = 1" if kind == "boolean" else "{}")
    if kind in ("floating", "mixed-integer-float", "decimal", "empty"):
        numbers = np.zeros(len(values))
        numbers[~missing] = values[~missing].to_numpy(dtype=np.float64)
        # A float32 goes back to that type. As a double, its 0.1 would be labelled 0.10000000149.
        single = getattr(values.dtype, "itemsize", 8) == 4
        return _Column("double", numbers, missing, "float({})" if single else "{}")
    if kind in ("datetime", "datetime64", "date"):
        # pandas also calls a column "date" if only some of its cells lack a time of day.
        dates = kind == "date" and not any(isinstance(cell, datetime) for cell in values[~missing])
        return _times(values[~missing], missing, dates)
    if kind in ("timedelta", "timedelta64"):
        days = np.zeros(len(values))
        days[~missing] = pd.to_timedelta(values[~missing]) / pd.Timedelta(days=1)
        return _Column("double", days, missing)
    labels = np.full(len(values), "", dtype=object)
    labels[~missing] = [str(value) for value in values[~missing].tolist()]
    return _Column("string", labels, missing)


def _whole(cell: object) -> object:
    """Turns True and 1.0 into 1. Python takes all three as equal, so they must be one label."""
    if isinstance(cell, bool | np.bool_):
        return int(cell)
    return int(cell) if isinstance(cell, float | np.floating) and cell.is_integer() else cell


def _is_collection(cell: object) -> bool:
    vector = hasattr(cell, "toArray")
    return vector or (isinstance(cell, Collection) and not isinstance(cell, str | bytes))


def _arrays(cells: list[Any], missing: NDArray[np.bool_]) -> _Column:
    """A column of collections, sent as JSON.

    Unless every cell is an array of numbers, the cells are sent as empty arrays of text. A study
    refuses to use that type, and a column that it does not use does no harm.
    """
    texts = np.full(len(missing), "[]", dtype=object)
    arrays = [_elements(cell) for cell in cells]
    if None in arrays:
        return _Column("string", texts, missing, "from_json({}, 'array<string>')")
    texts[~missing] = [json.dumps(array) for array in arrays]
    return _Column("string", texts, missing, "from_json({}, 'array<double>')")


def _elements(cell: Any) -> list[float | None] | None:
    """The cell's numbers, with None for a missing one; or None if it is no flat array of them."""
    array = cell.toArray() if hasattr(cell, "toArray") else cell
    if not isinstance(array, list | tuple | np.ndarray | pd.Series):
        return None
    items: list[Any] = list(array) if getattr(array, "ndim", 1) == 1 else [array]
    if all(item is None or item is pd.NA or isinstance(item, _NUMBER) for item in items):
        return [None if pd.isna(item) else float(item) for item in items]
    return None


def _times(seen: pd.Series[Any], missing: NDArray[np.bool_], dates: bool) -> _Column:
    zoned = len(seen) > 0 and getattr(seen.iloc[0], "tzinfo", None) is not None
    if zoned:
        seen = pd.to_datetime(seen, utc=True).dt.tz_localize(None)
    counts = np.zeros(len(missing), dtype=np.int64)
    unit = "datetime64[D]" if dates else "datetime64[us]"
    counts[~missing] = seen.to_numpy().astype(unit).astype(np.int64)
    if dates:
        return _Column("long", counts, missing, "date_from_unix_date(int({}))")
    return _Column("long", counts, missing, "timestamp_micros({})" if zoned else _WALL_TIME)
