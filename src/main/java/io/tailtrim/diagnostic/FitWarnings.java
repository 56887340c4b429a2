package io.tailtrim.diagnostic;

import io.tailtrim.propensity.Information;
import io.tailtrim.propensity.Separation;
import io.tailtrim.result.Listing;
import io.tailtrim.result.Warning;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Profile;
import io.tailtrim.sample.Terms;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What the analyst must know of how the models were fitted. */
public final class FitWarnings {
  private FitWarnings() {}

  public static Optional<Warning> droppedTerms(List<String> ofPropensity, List<String> ofOutcome) {
    List<String> parts = new ArrayList<>();
    if (!ofPropensity.isEmpty()) {
      parts.add("Left out of the propensity model: " + Listing.of(ofPropensity) + ".");
    }
    if (!ofOutcome.isEmpty()) {
      parts.add("Left out of the outcome model: " + Listing.of(ofOutcome) + ".");
    }
    return parts.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Warning(
                Warning.Code.DROPPED_TERMS,
                String.join(" ", parts)
                    + " The estimate is the one without them; remove them if that is as expected."));
  }

  public static Optional<Warning> separation(
      Layout layout, Profile profile, Information information) {
    List<String> findings = new ArrayList<>();
    Set<String> named = new HashSet<>();
    for (Layout.Variable variable : new LinkedHashSet<>(layout.covariates())) {
      for (String level :
          variable.categorical() ? profile.levels(variable.column()) : List.<String>of()) {
        int side = Separation.side(profile, variable.column(), level);
        if (side != 0) {
          String name = Terms.Term.of(layout, variable, level).name();
          named.add(name);
          findings.add(
              name
                  + " ("
                  + Listing.rows(profile.rowsAt(variable.column(), level, side > 0))
                  + ", all "
                  + (side > 0 ? "treated" : "controls")
                  + ")");
        }
      }
    }
    List<String> others =
        information.separating().stream()
            .map(Terms.Term::name)
            .filter(name -> !named.contains(name))
            .toList();
    if (!others.isEmpty()) {
      findings.add(
          Listing.of(others)
              + " ("
              + Listing.rows(information.sureRows())
              + " certain of their arm)");
    }
    return findings.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Warning(
                Warning.Code.SEPARATION,
                "Seen in one arm only: "
                    + Listing.of(findings)
                    + ". These rows stay in with weight 1, but have no counterpart in the other arm. Merge rare levels, or leave the rows out with --where."));
  }
}
