"""For scripts/benchmark: times contenders on a generated sample, and prints "name value" lines.

    peers.py DATA CONTENDER...

doubleml   DoubleMLIRM with XGBoost's defaults in 5 folds, on rows that are already in memory
boosted    tailtrim's aipw with the boosted learner in 5 folds, from the files, in a JVM that
           a twentieth of the rows have warmed
python     the best of several default runs from Python, and from Java in the same JVM ("java")
"""

import json
import re
import sys
import time
import warnings
from collections.abc import Callable

import pandas as pd
from pyspark.sql import DataFrame

import tailtrim
from tailtrim import _session

FOLDS = 5
ROUNDS = 5


def covariates(columns: list[str]) -> list[str]:
    return [name for name in columns if re.fullmatch(r"[xe]\d+", name)]


def timed(run: Callable[[], float | None]) -> tuple[float, float | None]:
    start = time.perf_counter()
    answer = run()
    return time.perf_counter() - start, answer


def show(name: str, seconds: float, answer: float | None) -> None:
    print(f"{name} {seconds:.6f}\n{name}.answer {answer:.6f}", flush=True)


def spark_rows(path: str) -> DataFrame:
    return _session.current().read.parquet(path)


def doubleml(path: str) -> None:
    from doubleml import DoubleMLData, DoubleMLIRM
    from xgboost import XGBClassifier, XGBRegressor

    rows = pd.read_parquet(path)
    data = DoubleMLData(rows, "y", "d", covariates(list(rows.columns)))
    model = DoubleMLIRM(data, XGBRegressor(), XGBClassifier(), n_folds=FOLDS)
    show("doubleml", *timed(lambda: model.fit().coef[0]))


def boosted(path: str) -> None:
    rows = spark_rows(path)

    def run(some: DataFrame) -> float | None:
        return tailtrim.estimate(
            some,
            outcome="y",
            treatment="d",
            covariates=covariates(rows.columns),
            learner="boosted",
            folds=FOLDS,
            estimators="aipw",
        ).headline.estimate

    run(rows.where("id % 20 = 0"))
    show("boosted", *timed(lambda: run(rows)))


def python(path: str) -> None:
    rows = spark_rows(path)
    study = {"outcome": "y", "treatment": "d", "covariates": covariates(rows.columns)}
    java = _session.java_package(rows.sparkSession)
    java_study = java.Study.fromJson(json.dumps(study))

    def from_java() -> float:
        return java.Tailtrim.estimate(rows._jdf, java_study).headline().estimate().getAsDouble()

    def from_python() -> float | None:
        return tailtrim.estimate(rows, **study).headline.estimate

    rounds = [(timed(from_java), timed(from_python)) for _ in range(ROUNDS)]
    for name, runs in zip(("java", "python"), zip(*rounds, strict=True), strict=True):
        show(name, *min(runs))


def main() -> None:
    warnings.simplefilter("ignore", tailtrim.TailtrimWarning)
    contenders = {contender.__name__: contender for contender in (doubleml, boosted, python)}
    for name in sys.argv[2:]:
        contenders[name](sys.argv[1])


if __name__ == "__main__":
    main()
