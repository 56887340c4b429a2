"""One study on a Spark frame, a pandas frame or a path."""

from __future__ import annotations

import json
import os
import sys
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from tailtrim import _session
from tailtrim._calls import finish, spark_path
from tailtrim._errors import TailtrimError, UsageError
from tailtrim._keywords import keywords_of
from tailtrim._options import Output, Source, given, study_json
from tailtrim._result import Result, raise_warnings
from tailtrim._study import Study

if TYPE_CHECKING:
    import pandas
    from pyspark.sql import DataFrame, SparkSession


@dataclass(frozen=True, kw_only=True)
class Request(Output, Source, Study):
    """
    Raises
    ------
    UsageError
        If the call is wrong.
    DataError
        If the data cannot give an answer for any outcome or subgroup.
    """


@keywords_of(Request)
def estimate(df: DataFrame | pandas.DataFrame | str | os.PathLike[str], request: Request) -> Result:
    """Estimates a treatment's effect, and raises the result's warnings as `TailtrimWarning`.

    Each keyword is the command-line option of the same name. With no Spark session running, a
    local one is started and left running. An interrupt cancels the jobs and frees their cache.

    Parameters
    ----------
    df
        A Spark DataFrame, a pandas DataFrame, or the path of a file, a folder or a glob.
    """
    if request.scores and request.output is None:
        raise UsageError("scores needs output, the folder to write them to.")
    if isinstance(df, str | os.PathLike):
        result = _of_path(df, request)
    elif keyword := next((k for k, value in given(request, Source).items() if value != {}), None):
        raise UsageError(f"{keyword} applies to a path, not to a DataFrame. Leave it out.")
    else:
        result = _of_frame(df, request)
    raise_warnings(result, stacklevel=3)
    return result


def _of_path(path: str | os.PathLike[str], request: Request) -> Result:
    spark = _session.current()
    source = [f"--input={spark_path(spark, path)}", *request.to_arguments()]
    text = _to_json(spark, request, source)
    return _result_of(_session.gateway(spark).estimateSource(spark._jsparkSession, text))


def _of_frame(df: object, request: Request) -> Result:
    from pyspark.sql import DataFrame

    _session.refuse_connect(df)
    if isinstance(df, DataFrame):
        gateway = _session.gateway(df.sparkSession)
        return _result_of(gateway.estimateFrame(df._jdf, _to_json(df.sparkSession, request, [])))
    # Importing pandas takes a second. If the caller has not imported it, df is no pandas frame.
    if "pandas" in sys.modules and isinstance(df, sys.modules["pandas"].DataFrame):
        from tailtrim._pandas import sent

        spark = _session.current()
        # A wrong keyword is refused here, before the rows are copied.
        text = _to_json(spark, request, [])
        with sent(df, spark) as rows:
            return _result_of(_session.gateway(spark).estimateFrame(rows._jdf, text))
    raise UsageError(
        f"df is a {type(df).__module__}.{type(df).__name__}."
        " Give a Spark DataFrame, a pandas DataFrame or a path."
    )


def _result_of(call: Any) -> Result:
    """Waits for the result. If only writing it failed, the error carries it."""
    try:
        return Result._of(finish(call))
    except TailtrimError as error:
        if call.value() is not None:
            error.result = Result._of(call.value())
            error.args = (f"{error} The answer is kept in this error's attribute `result`.",)
        raise


def _to_json(spark: SparkSession, request: Request, source: list[str]) -> str:
    """The request as Java's `Gateway.Request` reads it."""
    return json.dumps(
        {
            "study": study_json(request),
            "source": source,
            "read_options": request.read_option_texts(),
            "output": None if request.output is None else spark_path(spark, request.output),
            "overwrite": bool(request.overwrite),
            "scores": bool(request.scores),
        }
    )
