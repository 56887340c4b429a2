package io.tailtrim.analysis;

import io.tailtrim.result.Analysis;
import io.tailtrim.result.RowCounts;
import io.tailtrim.result.Warning;
import io.tailtrim.sample.Slice;
import java.util.List;

/**
 * What reading the input established about one slice: the part of an analysis that needs no fit.
 *
 * @param rows of all the arms; each analysis fills in its own two arms' counts and the clusters
 * @param refusal why the slice cannot be analysed, or null
 */
public record SliceAccount(
    Slice slice,
    RowCounts rows,
    Analysis.Arms arms,
    List<Warning> warnings,
    List<String> notes,
    String refusal) {
  public SliceAccount(
      Slice slice, RowCounts rows, Analysis.Arms arms, List<Warning> warnings, List<String> notes) {
    this(slice, rows, arms, warnings, notes, null);
  }
}
