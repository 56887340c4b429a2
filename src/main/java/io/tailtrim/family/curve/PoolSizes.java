package io.tailtrim.family.curve;

import io.tailtrim.estimator.Estimator;
import io.tailtrim.estimator.PoolCurve;
import io.tailtrim.family.Family;
import io.tailtrim.family.Subject;
import io.tailtrim.report.Lead;
import io.tailtrim.report.chart.Html;
import io.tailtrim.report.chart.LineChart;
import io.tailtrim.result.Analysis.PoolPoint;
import io.tailtrim.result.Part;
import io.tailtrim.sample.Pass;
import io.tailtrim.study.EstimatorOptions;
import java.util.List;
import java.util.Optional;

/** The estimate of {@code aipw-pooled} at each of several sizes of its pool. */
public final class PoolSizes implements Family<List<PoolPoint>> {
  @Override
  public Part<List<PoolPoint>> part() {
    return Part.POOL_CURVE;
  }

  @Override
  public Pass<Optional<List<PoolPoint>>> find(Subject subject) {
    return subject.list().estimators().contains(Estimator.AIPW_POOLED)
        ? PoolCurve.of(subject.named()).map(Optional::of)
        : Pass.of(Optional.empty());
  }

  @Override
  public Place place() {
    return Place.TUNING;
  }

  @Override
  public Html html(List<PoolPoint> points, Lead lead) {
    String name = Estimator.AIPW_POOLED.label();
    return new LineChart("The estimate as the pool grows", "rows pooled in each arm")
        .curve(name, points, PoolPoint::pool, PoolPoint::estimate)
        .chosen(lead.settings().get(EstimatorOptions.POOL))
        .within(lead.estimateBy(name).orElse(null))
        .html(
            "The band is the interval of aipw-pooled. A larger pool leans less on single rows and more on the outcome model.");
  }
}
