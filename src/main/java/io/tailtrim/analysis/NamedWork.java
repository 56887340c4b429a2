package io.tailtrim.analysis;

import io.tailtrim.diagnostic.WeightCheck;
import io.tailtrim.estimator.Comparison;
import io.tailtrim.estimator.Estimation;
import io.tailtrim.estimator.Estimator;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Slice;
import java.util.HashMap;
import java.util.Map;

/**
 * The fits and estimates on the named models. A slice that learns is examined a second time, and
 * takes these as the first examination left them.
 */
public final class NamedWork {
  /** One arm against the control, with the estimates that have been asked for. */
  static final class OfArm {
    private record Key(Estimator estimator, boolean detailed) {}

    final SubgroupFits.Prepared prepared;
    final Comparison comparison;
    final WeightCheck.OfArm check;
    private final Map<Key, Pass<Estimation.Found>> estimates = new HashMap<>();

    /**
     * @param arm a position among the arms that the prepared rows are in
     */
    OfArm(SubgroupFits.Prepared prepared, int arm) {
      this.prepared = prepared;
      comparison = new Comparison(prepared.context(), arm);
      check = prepared.check().of(arm);
    }

    Pass<Estimation.Found> estimate(Estimator estimator, boolean detailed) {
      return estimates.computeIfAbsent(
          new Key(estimator, detailed),
          key -> new Estimation(estimator, comparison, detailed).found());
    }
  }

  private record ArmKey(Slice slice, int arm) {}

  private final Map<Slice, Pass<SubgroupFits.Prepared>> slices = new HashMap<>();
  private final Map<ArmKey, Pass<OfArm>> arms = new HashMap<>();

  Pass<SubgroupFits.Prepared> prepared(Slice slice, SubgroupFits fits) {
    return slices.computeIfAbsent(slice, key -> Pass.later(() -> fits.prepare(slice.outcome())));
  }

  /** The slice must have been {@link #prepared}. */
  Pass<OfArm> ofArm(Slice slice, int arm) {
    return arms.computeIfAbsent(
        new ArmKey(slice, arm), key -> slices.get(slice).map(ready -> new OfArm(ready, arm)));
  }
}
