package io.tailtrim.result;

/**
 * One term's means by arm, before and after weighting by |h|. Both differences are treated minus
 * control over the unweighted pooled deviation; the ratios are treated over control.
 */
public record Balance(
    String term,
    Double treatedMeanBefore,
    Double controlMeanBefore,
    Double treatedMeanAfter,
    Double controlMeanAfter,
    Double smdBefore,
    Double smdAfter,
    Double varianceRatioBefore,
    Double varianceRatioAfter) {}
