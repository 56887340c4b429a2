# PythonKeywordsTest generates this file from the options in io.tailtrim.study. Do not edit it.
"""The keywords of a study, with their types and their help."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

Terms = str | Iterable[str]
Value = str | int | float | bool

NAMES_COLUMNS = {"names_columns": True}


@dataclass(frozen=True, kw_only=True)
class Study:
    """
    outcome
        One or more outcome columns: numbers, booleans or yes/no.
    event
        The value of a two-valued outcome that counts as 1, such as dead.
    time
        The time until the event or until censoring: a column or an expression. `outcome` is then
        the status.
    treatment
        A column with two values, or more with `control`.
    treated
        The value that means treated, unless it is 1, true, yes or treated.
    control
        The control arm. Every other value of the treatment is compared with it.
    covariates
        The propensity model: columns, age^2, a:b, factor(x), spline(x), or Spark SQL expressions.
    formula
        In place of `covariates`, the model in R's notation, such as "d ~ age*educ + factor(race)".
    categorical
        Numeric covariates to take as categories. Text is always a category.
    outcome_covariates
        The terms of the outcome model (default: the covariates).
    propensity
        A column of known scores, in place of `covariates`.
    predictions
        With `propensity`: your own predicted outcome under control and under treatment.
    weights
        Sampling weights: a column or an expression.
    cluster
        Rows that share a value of this column are not independent.
    by
        Analyse each value of this column separately, and compare them. quantiles(income, 5) cuts a
        number into groups.
    imputation
        The column that numbers stacked imputations. Each copy is analysed alone, and the estimates
        are pooled.
    modifiers
        Test whether the effect varies with these terms, written as in `covariates`.
    where
        Use only the rows that meet this Spark SQL condition.
    id
        Columns that identify a row in the scores and among the trimmed.
    trim_column
        What the trim-covariate estimators rank.
    balance
        Also check the balance of these terms, which are not in the model.
    benchmark
        Covariates whose strength a hidden confounder is compared with.
    horizon
        The time up to which events count (default: a round time to which a tenth of each arm is
        followed).
    censored
        The status that means censored. Any value but this and `event` then competes with the event.
    summary
        What the estimators compare: the risk by the horizon (default), or the restricted-mean time
        until then.
    missing
        When a row lacks a value: drop it (default), fail, or indicate, which keeps rows that lack
        only covariates.
    missing_values
        Further values that mean no value, such as -99.
    not_missing
        Words such as NA that are real values here.
    missing_outcomes
        When a row lacks the outcome: drop it (default), or weight the others for it. Neither
        handles censoring.
    link
        The propensity model's link: logit (default), probit or laplace.
    solver
        What fits the propensity: newton (default) or mllib.
    max_iterations
        The most Newton steps (default: 100).
    outcome_model
        linear (default), logit for an outcome from 0 to 1, or poisson for one from 0 up.
    adapt
        When adaptive learns its models: auto (where the terms miss something, the default), always
        or never.
    learner
        linear (default), or boosted: every estimator takes its models from the learner.
    folds
        The most folds of the boosted learner (default: 5).
    seed
        The same seed gives the same folds and trees (default: 1).
    learner_rows
        The most rows that one boosted model is trained on (default: 1000000).
    effects
        Predict each row's effect, and test whether those predictions can be believed.
    estimators
        The one to quote first, or 'all'.
    estimand
        Whose effect: ate (everyone, the default), att (the treated), atc (the controls) or ato (the
        rows that overlap).
    target
        What adaptive's interval is for: the population (default) that the rows came from, or these
        very rows.
    scale
        How the arms' means are compared: difference (default), ratio or odds-ratio.
    quantiles
        Also the effects on these quantiles of the outcome, such as 0.25,0.5,0.9.
    level
        The confidence of the intervals (default: 0.95).
    trim
        How many rows to trim (default: ln n / 4, at least 1).
    tail_range
        The tail counts to try, as multiples of ln n (default: 2,16).
    tail_count
        The tail count of bias-corrected-fixed (default: 2 ln n).
    tail_index
        separate (default) or common to both tails.
    pool
        The pool size of aipw-pooled (default: 10).
    cutoff
        Rows with scores in [cutoff, 1 - cutoff] can be compared, and crump keeps them (default:
        0.1). With auto, the scores choose cutoff.
    cap
        capped clips scores to [cap, 1 - cap] (default: 0.01).
    trim_lambda
        trim-propensity drops trim_lambda n / ln n rows at each end (default: 1).
    """

    outcome: Terms | None = field(default=None, metadata=NAMES_COLUMNS)
    event: Value | None = None
    time: str | None = field(default=None, metadata=NAMES_COLUMNS)
    treatment: str | None = field(default=None, metadata=NAMES_COLUMNS)
    treated: Value | None = None
    control: Value | None = None
    covariates: Terms | None = field(default=None, metadata=NAMES_COLUMNS)
    formula: str | None = field(default=None, metadata=NAMES_COLUMNS)
    categorical: Terms | None = field(default=None, metadata=NAMES_COLUMNS)
    outcome_covariates: Terms | None = field(default=None, metadata=NAMES_COLUMNS)
    propensity: str | None = field(default=None, metadata=NAMES_COLUMNS)
    predictions: Terms | None = field(default=None, metadata=NAMES_COLUMNS)
    weights: str | None = field(default=None, metadata=NAMES_COLUMNS)
    cluster: str | None = field(default=None, metadata=NAMES_COLUMNS)
    by: str | None = field(default=None, metadata=NAMES_COLUMNS)
    imputation: str | None = field(default=None, metadata=NAMES_COLUMNS)
    modifiers: Terms | None = field(default=None, metadata=NAMES_COLUMNS)
    where: str | None = field(default=None, metadata=NAMES_COLUMNS)
    id: Terms | None = field(default=None, metadata=NAMES_COLUMNS)
    trim_column: str | None = field(default=None, metadata=NAMES_COLUMNS)
    balance: Terms | None = field(default=None, metadata=NAMES_COLUMNS)
    benchmark: Terms | None = field(default=None, metadata=NAMES_COLUMNS)
    horizon: float | None = None
    censored: Value | None = None
    summary: Literal["risk", "restricted-mean"] | None = None
    missing: Literal["drop", "fail", "indicate"] | None = None
    missing_values: Value | Iterable[Value] | None = None
    not_missing: Value | Iterable[Value] | None = None
    missing_outcomes: Literal["drop", "weight"] | None = None
    link: Literal["logit", "probit", "laplace"] | None = None
    solver: Literal["newton", "mllib"] | None = None
    max_iterations: int | None = None
    outcome_model: Literal["linear", "logit", "poisson"] | None = None
    adapt: Literal["auto", "always", "never"] | None = None
    learner: Literal["linear", "boosted"] | None = None
    folds: int | None = None
    seed: int | None = None
    learner_rows: int | None = None
    effects: bool | None = None
    estimators: Terms | None = None
    estimand: Literal["ate", "att", "atc", "ato"] | None = None
    target: Literal["population", "rows"] | None = None
    scale: Literal["difference", "ratio", "odds-ratio"] | None = None
    quantiles: float | Iterable[float] | None = None
    level: float | None = None
    trim: int | None = None
    tail_range: tuple[float, float] | None = None
    tail_count: int | None = None
    tail_index: Literal["separate", "common"] | None = None
    pool: int | None = None
    cutoff: float | Literal["auto"] | None = None
    cap: float | None = None
    trim_lambda: float | None = None
