"""Waits for the calls that run in the JVM, and writes paths as the JVM needs them."""

from __future__ import annotations

import os
import re
import time
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tailtrim._errors import DataError, TailtrimError, UsageError

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

_ERRORS_BY_STATUS = {2: UsageError, 3: DataError}
_SHORTEST_PAUSE = 0.005
_LONGEST_PAUSE = 0.1


def finish(call: Any) -> Any:
    """Waits for a Java `Call`, and returns its value or raises its error. Ctrl-C cancels it."""
    started = time.monotonic()
    try:
        # Python waits here and not in the JVM, since Py4J does not survive an interrupt well.
        while not call.isDone():
            # Pausing for a hundredth of the time so far delays the answer by at most about 1%.
            hundredth = (time.monotonic() - started) / 100
            time.sleep(min(max(hundredth, _SHORTEST_PAUSE), _LONGEST_PAUSE))
    except BaseException:
        call.cancel()
        raise
    failure = call.failure()
    if failure is not None:
        raise _ERRORS_BY_STATUS.get(failure.status(), TailtrimError)(failure.message())
    return call.value()


def spark_path(spark: SparkSession, path: str | os.PathLike[str]) -> str:
    """The path to hand to Spark.

    A string with no scheme is on Spark's default file system, which on a cluster may be HDFS.
    A `Path` is always on this machine.
    """
    text = os.fspath(path)
    if not text or re.match(r"[A-Za-z][\w+.-]+:/|jdbc:", text):
        return text
    # The path is made absolute, because the JVM does not follow Python's os.chdir.
    local = str(Path(text).expanduser().absolute())
    default: str = spark._jsparkSession.sessionState().newHadoopConf().get("fs.defaultFS")
    if default.startswith("file:"):
        return local
    return text if isinstance(path, str) else f"file://{local}"
