package io.tailtrim.tail;

import java.io.Serializable;

/** A place in a {@link Ranking}, and how many identical rows stand there. */
public record Rank(double key, long tie, long copies) implements Serializable {}
