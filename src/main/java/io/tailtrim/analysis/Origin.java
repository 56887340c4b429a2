package io.tailtrim.analysis;

import io.tailtrim.result.Analysis;
import io.tailtrim.result.RowCounts;
import io.tailtrim.result.Warning;
import io.tailtrim.sample.Slice;
import java.util.List;

/**
 * What reading the input established about one slice: the part of an analysis that needs no fit.
 */
public record Origin(
    Slice slice, RowCounts rows, Analysis.Arms arms, List<Warning> warnings, List<String> notes) {}
