"""For scripts/benchmark: times statsmodels and the tails of Z on rows that are already in memory."""

import pathlib
import sys
import time

import numpy
from statsmodels.discrete.discrete_model import Logit

parts = [numpy.fromfile(part, "<f8") for part in pathlib.Path(sys.argv[1]).iterdir()]
rows = numpy.concatenate(parts).reshape(-1, int(sys.argv[2]) + 2)
del parts
start = time.perf_counter()
y, d = rows[:, 0], rows[:, 1]
p = Logit(d, numpy.column_stack([numpy.ones(len(d)), rows[:, 2:]])).fit(disp=0).predict()
z = y * numpy.where(d == 1, 1 / p, -1 / (1 - p))
k = round(16 * numpy.log(len(z)))
z.partition([k, len(z) - k])
print(f"statsmodels {time.perf_counter() - start:.6f}\nstatsmodels.answer {z.mean():.6f}")
