package io.tailtrim.result;

import java.util.List;

/**
 * What {@code adaptive} found and did.
 *
 * @param treatment where its model of the treatment came from: {@code linear} for the named terms,
 *     {@code learned} or {@code supplied}
 * @param outcome the same for its model of the outcome
 * @param found what the named terms leave out: {@code income} for a curve, and {@code age:income}
 *     for a product
 * @param summary all that in plain sentences
 * @param withNamedTerms the estimate from the named terms alone; null unless a model was learned in
 *     their place and they give one
 * @param answerable under poor overlap, the effect on a population that the data can answer well;
 *     otherwise null
 */
public record Adaptation(
    String treatment,
    String outcome,
    List<String> found,
    String summary,
    Double withNamedTerms,
    Estimate answerable) {}
