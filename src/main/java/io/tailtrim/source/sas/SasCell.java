package io.tailtrim.source.sas;

import java.io.Serializable;

/** The bytes of a row that hold one column's value. */
public record SasCell(int offset, int width) implements Serializable {}
