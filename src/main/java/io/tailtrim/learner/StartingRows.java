package io.tailtrim.learner;

/**
 * Rows with the margins that the earlier parts of a model give them, and the next part starts from.
 */
public record StartingRows(TrainingExamples rows, double[] margins) {}
