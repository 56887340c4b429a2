"""For scripts/accuracy: scores DoubleMLIRM with default XGBoost, in 5 folds, on ACIC 2016.

acic_doubleml.py FOLDER [SET...]
"""

import sys
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from doubleml import DoubleMLData, DoubleMLIRM
from xgboost import XGBClassifier, XGBRegressor


class Score(NamedTuple):
    """The error and the interval's length are in standard deviations of the outcome."""

    error: float
    covers: bool
    length: float


def score(model: DoubleMLIRM, truth: float, unit: float) -> Score:
    low, high = model.confint().iloc[0]
    return Score((model.coef[0] - truth) / unit, low <= truth <= high, (high - low) / unit)


def show(name: str, scores: list[Score]) -> None:
    if scores:
        errors, covers, lengths = np.array(scores, dtype=float).T
        print(
            f"{name:40} {len(scores):4}  {np.sqrt(np.mean(errors**2)):.4f}"
            f"  {100 * covers.mean():5.0f}%  {lengths.mean():6.3f}"
        )


def main() -> None:
    warnings.simplefilter("ignore")
    folder = Path(sys.argv[1])
    rows = pd.read_csv(folder / "acic2016.csv")
    covariates = pd.get_dummies(rows.filter(regex=r"^x_"), dtype=float)
    on_treated: list[Score] = []
    average: list[Score] = []
    for truth in pd.read_csv(folder / "acic2016_truth.csv").itertuples():
        if sys.argv[2:] and str(truth.set) not in sys.argv[2:]:
            continue
        np.random.seed(1)  # DoubleML draws its folds from the global generator.
        data = DoubleMLData.from_arrays(
            covariates.to_numpy(),
            rows[f"y{truth.set}"].to_numpy(),
            rows[f"z{truth.set}"].to_numpy(),
        )
        model = DoubleMLIRM(data, XGBRegressor(), XGBClassifier(), n_folds=5).fit()
        average.append(score(model, truth.sate, truth.sd_y))
        if truth.comparable:
            predictions = {name: values[:, :, 0] for name, values in model.predictions.items()}
            treated = DoubleMLIRM(data, XGBRegressor(), XGBClassifier(), n_folds=5, score="ATTE")
            treated.fit(external_predictions={"d": predictions})
            on_treated.append(score(treated, truth.satt, truth.sd_y))
    show("DoubleML, on the treated, comparable", on_treated)
    show("DoubleML, average", average)


if __name__ == "__main__":
    main()
