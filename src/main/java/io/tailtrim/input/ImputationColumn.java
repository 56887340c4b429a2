package io.tailtrim.input;

import io.tailtrim.source.ColumnNames;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds, by its name, the column that numbers stacked imputations. */
public final class ImputationColumn {
  /**
   * As mice, SPSS, SAS, Stata's mi and ice, and NHANES name it, also after R has put X before it.
   */
  public static final Pattern SURE_NAME =
      Pattern.compile("x?(\\.imp|_?imputation_|_mi_m|_mj|_mult_)");

  /** As Amelia and others name it. Such a column may also hold imports, or mark imputed values. */
  private static final Pattern LIKELY_NAME =
      Pattern.compile("_?(imp|imputation|implicate)([._ ]?(id|no|nr|num|number))?");

  private ImputationColumn() {}

  /** The column that is named as imputation software names it, if there is one. */
  static List<Term> column(ColumnNames header, String option) {
    List<String> names = header.names();
    return Stream.of(SURE_NAME, LIKELY_NAME)
        .flatMap(
            pattern ->
                names.stream().filter(name -> pattern.matcher(ColumnNames.fold(name)).matches()))
        .filter(name -> Collections.frequency(names, name) == 1)
        .limit(1)
        .map(name -> Term.column(name, header, option))
        .toList();
  }
}
