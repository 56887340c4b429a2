"""Average treatment effects under limited overlap, on Apache Spark.

>>> result = tailtrim.estimate(df, outcome="y", treatment="d", covariates=["x1", "x2"])
>>> result.recommended.estimate
"""

from tailtrim._errors import DataError, TailtrimError, TailtrimWarning, UsageError
from tailtrim._estimate import estimate
from tailtrim._installation import JAR, VERSION, prefer_installed_spark
from tailtrim._result import Result
from tailtrim.records import Adaptation, Analysis, Effect, ResultWarning

__all__ = [
    "JAR",
    "Adaptation",
    "Analysis",
    "DataError",
    "Effect",
    "Result",
    "ResultWarning",
    "TailtrimError",
    "TailtrimWarning",
    "UsageError",
    "estimate",
]
__version__ = VERSION

prefer_installed_spark()
