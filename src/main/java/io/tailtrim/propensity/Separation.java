package io.tailtrim.propensity;

import io.tailtrim.DataException;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Moments;
import io.tailtrim.sample.Profile;
import io.tailtrim.sample.Terms;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds covariates that predict the treatment without error. */
public final class Separation {
  private static final int TERMS_NAMED = 8;

  private Separation() {}

  /** 1 for a level seen only among the treated, -1 only among controls, otherwise 0. */
  public static int side(Profile profile, int column, String level) {
    return Long.signum(profile.rowsAt(column, level, true))
        - Long.signum(profile.rowsAt(column, level, false));
  }

  /** Refuses any variable that splits the arms by itself. */
  static void refuseSingle(Layout layout, Profile profile) {
    List<String> names =
        layout.covariates().stream()
            .distinct()
            .filter(v -> splits(profile, v))
            .map(layout::name)
            .toList();
    if (!names.isEmpty()) {
      throw complete(names);
    }
  }

  private static boolean splits(Profile profile, Layout.Variable variable) {
    int column = variable.column();
    if (variable.categorical()) {
      return profile.levels(column).stream().allMatch(level -> side(profile, column, level) != 0);
    }
    Moments treated = profile.number(column, true);
    Moments control = profile.number(column, false);
    return treated.min() > control.max() || control.min() > treated.max();
  }

  /** A likelihood above one half puts every row on its own arm's side, so no maximum exists. */
  static void refuseIfComplete(Terms terms, double[] coefficients, double logLikelihood) {
    if (logLikelihood > -Math.log(2)) {
      double largest = Arrays.stream(coefficients).skip(1).map(Math::abs).max().orElse(0);
      throw complete(
          IntStream.range(1, terms.size())
              .filter(j -> Math.abs(coefficients[j]) >= 0.1 * largest)
              .boxed()
              .sorted(Comparator.comparingDouble(j -> -Math.abs(coefficients[j])))
              .limit(TERMS_NAMED)
              .map(j -> terms.term(j).name())
              .toList());
    }
  }

  private static DataException complete(List<String> names) {
    return new DataException(
        "Complete separation: the treatment is predicted without error by "
            + names.stream().map(name -> '"' + name + '"').collect(Collectors.joining(", "))
            + ", so the arms have no comparable rows. Remove any term that records the treatment or follows from it.");
  }
}
