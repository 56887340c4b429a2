package io.tailtrim.simulation;

import io.tailtrim.study.Choice;
import io.tailtrim.study.Settings;
import org.apache.commons.math3.random.RandomGenerator;

/** A distribution with mean 0 and variance 1. */
public enum Law implements Choice {
  NORMAL(Settings.LinkName.PROBIT),
  LAPLACE(Settings.LinkName.LAPLACE);

  /** The link that is this law's distribution function. */
  final Settings.LinkName link;

  Law(Settings.LinkName link) {
    this.link = link;
  }

  double draw(RandomGenerator random) {
    if (this == NORMAL) {
      return random.nextGaussian();
    }
    double size = -StrictMath.log(Streams.openUniform(random)) / Math.sqrt(2);
    return random.nextBoolean() ? size : -size;
  }
}
