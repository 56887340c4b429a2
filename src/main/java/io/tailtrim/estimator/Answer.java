package io.tailtrim.estimator;

import io.tailtrim.result.Estimate;

/** What an estimator finds. The tail and the note may be null. */
record Answer(double estimate, double stdError, long trimmed, Estimate.Tail tail, String note) {}
