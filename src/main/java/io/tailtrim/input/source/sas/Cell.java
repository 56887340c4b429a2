package io.tailtrim.input.source.sas;

import java.io.Serializable;

/** The bytes of a row that hold one column's value. */
public record Cell(int offset, int width) implements Serializable {}
