"""The keywords of a call, each declared once. Their defaults and their checks are the jar's."""

import dataclasses
import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from tailtrim._errors import UsageError

Terms = str | Iterable[str]
Value = str | int | float | bool

_NAMING_COLUMNS = {
    *("outcome", "treatment", "covariates", "categorical", "outcome-covariates", "propensity"),
    *("predictions", "weights", "cluster", "by", "where", "id", "trim-column", "balance"),
    "benchmark",
}


@dataclass(frozen=True, kw_only=True)
class Study:
    """
    outcome
        One or more columns of numbers, booleans or yes/no.
    event
        The value of a two-valued outcome that counts as 1, such as "dead".
    treatment
        A column with two values, or more with `control`.
    treated
        The value that means treated, unless it is 1, true, yes or treated.
    control
        The control arm. Every other value of the treatment is compared with it.
    covariates
        The propensity model: columns, "age^2", "a:b", "factor(x)", "spline(x)" or Spark SQL.
    formula
        The same in R's notation, such as "d ~ age*educ + factor(race)".
    categorical
        Numeric covariates to take as categories. Text and pandas categoricals always are.
    outcome_covariates
        The terms of the outcome model; by default the covariates.
    propensity
        A column of known scores, in place of the covariates.
    predictions
        With `propensity`: the columns of your own predicted outcome under control and treatment.
    weights
        Sampling weights: a column or an expression.
    cluster
        Rows that share a value of this column are not independent.
    by
        Analyse each value of this column separately.
    where
        Use only the rows that meet this Spark SQL condition.
    id
        Columns that identify a row in the scores and among the trimmed rows.
    trim_column
        What the trim-covariate estimators rank.
    balance
        Also check the balance of these terms, which are not in the model.
    benchmark
        Covariates whose strength a hidden confounder is compared with.
    missing
        When a row lacks a value: "drop" it (default), "fail", or "indicate", which keeps rows
        that lack only covariates.
    missing_values
        Further values that mean no value, such as -99.
    not_missing
        Words such as "NA" that are real values here.
    missing_outcomes
        When a row lacks the outcome: "drop" it (default), or "weight" the others for it.
        Neither handles censoring.
    link
        The propensity model's link; "logit" by default.
    solver
        Who fits the propensity; "newton" by default.
    max_iterations
        The most Newton steps; 100 by default.
    outcome_model
        "linear" (default), "logit" for an outcome from 0 to 1, or "poisson" for one from 0 up.
    learner
        "linear" (default), or "boosted": cross-fitted trees for the treatment and the outcome.
    folds
        The folds of the boosted learner; 5 by default.
    seed
        The same seed gives the same folds and trees; 1 by default.
    learner_rows
        The most rows that one boosted model is trained on; a million by default.
    estimators
        Their names, or "all".
    scale
        How the arms' means are compared; "difference" by default.
    level
        The confidence of the intervals; 0.95 by default.
    trim
        How many rows to trim; by default ln n / 4, and at least 1.
    tail_range
        The tail counts to try, as multiples of ln n; (2, 16) by default.
    tail_count
        The tail count of bias-corrected-fixed; 2 ln n by default.
    tail_index
        "separate" (default), or "common" to both tails.
    pool
        The pool size of aipw-pooled; 10 by default.
    cutoff
        crump keeps scores from this to 1 minus this; 0.1 by default.
    cap
        capped clips scores to this and 1 minus this; 0.01 by default.
    trim_lambda
        trim-propensity drops this times n / ln n rows at each end; 1 by default.
    """

    outcome: Terms | None = None
    event: Value | None = None
    treatment: str | None = None
    treated: Value | None = None
    control: Value | None = None
    covariates: Terms | None = None
    formula: str | None = None
    categorical: Terms | None = None
    outcome_covariates: Terms | None = None
    propensity: str | None = None
    predictions: Terms | None = None
    weights: str | None = None
    cluster: str | None = None
    by: str | None = None
    where: str | None = None
    id: Terms | None = None
    trim_column: str | None = None
    balance: Terms | None = None
    benchmark: Terms | None = None
    missing: Literal["drop", "fail", "indicate"] | None = None
    missing_values: Value | Iterable[Value] | None = None
    not_missing: Terms | None = None
    missing_outcomes: Literal["drop", "weight"] | None = None
    link: Literal["logit", "probit", "laplace"] | None = None
    solver: Literal["newton", "mllib"] | None = None
    max_iterations: int | None = None
    outcome_model: Literal["linear", "logit", "poisson"] | None = None
    learner: Literal["linear", "boosted"] | None = None
    folds: int | None = None
    seed: int | None = None
    learner_rows: int | None = None
    estimators: Terms | None = None
    scale: Literal["difference", "ratio", "odds-ratio"] | None = None
    level: float | None = None
    trim: int | None = None
    tail_range: tuple[float, float] | None = None
    tail_count: int | None = None
    tail_index: Literal["separate", "common"] | None = None
    pool: int | None = None
    cutoff: float | None = None
    cap: float | None = None
    trim_lambda: float | None = None

    def to_json(self) -> str:
        """The study's options under the command line's names."""
        given = _given(self, Study)
        for name, value in given:
            if name in _NAMING_COLUMNS:
                _require_names(name.replace("-", "_"), value)
        return json.dumps({name: _plain(name, value) for name, value in given})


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
        return {
            key: str(value).lower() if isinstance(value, bool) else str(value)
            for key, value in (self.read_options or {}).items()
        }

    def to_arguments(self) -> list[str]:
        """The source's options as the command line takes them."""
        single = [(name, value) for name, value in _given(self, Source) if name != "read-options"]
        pairs = [("read-option", f"{key}={text}") for key, text in self.read_option_texts().items()]
        return [f"--{name}={value}" for name, value in single + pairs]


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


def _given(options: object, group: type[Any]) -> list[tuple[str, object]]:
    values = ((field.name, getattr(options, field.name)) for field in dataclasses.fields(group))
    return [(name.replace("_", "-"), value) for name, value in values if value is not None]


def _require_names(keyword: str, value: Any) -> None:
    """Refuses a column's values, or a Spark Column, where the column's name belongs."""
    if isinstance(value, list | tuple):
        for item in value:
            _require_names(keyword, item)
        return
    kind = type(value).__name__
    if kind in ("Series", "ndarray", "Categorical") and value.ndim > 0:
        items = value.tolist()
        # Distinct texts may well be the names of several columns.
        if all(isinstance(item, str) for item in items) and len(set(items)) == len(items):
            return
    elif kind != "Column":
        return
    own = getattr(value, "name", None)
    name = own if isinstance(own, str) else "name"
    add = "withColumn" if kind == "Column" else "assign"
    raise UsageError(
        f"{keyword} takes a column's name, not its values ({kind})."
        f' Write {keyword}="{name}", after adding the column with df.{add} if df lacks it.'
    )


def _plain(name: str, value: object) -> object:
    """What JSON can hold: lists for any iterable, and Python's own numbers for NumPy's."""
    if isinstance(value, str | int | float):
        return value
    if isinstance(value, Iterable):
        return [_plain(name, item) for item in value]
    if hasattr(value, "dtype") and hasattr(value, "item"):
        return _plain(name, value.item())
    keyword = name.replace("-", "_")
    raise UsageError(f"{keyword} takes text or numbers, not {type(value).__name__}.")
