package io.tailtrim.linalg;

import java.util.Arrays;

/** Copies chosen rows of columns, in the order chosen. */
public final class Gather {
  private Gather() {}

  /** Null for a column that is null. */
  public static double[] rows(double[] column, int[] rows) {
    if (column == null) {
      return null;
    }
    double[] result = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      result[i] = column[rows[i]];
    }
    return result;
  }

  public static double[][] rows(double[][] columns, int[] rows) {
    return Arrays.stream(columns).map(column -> rows(column, rows)).toArray(double[][]::new);
  }

  /** Null for columns that are null. */
  public static long[][] rows(long[][] columns, int[] rows) {
    return columns == null
        ? null
        : Arrays.stream(columns)
            .map(column -> Arrays.stream(rows).mapToLong(row -> column[row]).toArray())
            .toArray(long[][]::new);
  }

  public static short[][] rows(short[][] columns, int[] rows) {
    short[][] result = new short[columns.length][rows.length];
    for (int c = 0; c < columns.length; c++) {
      for (int i = 0; i < rows.length; i++) {
        result[c][i] = columns[c][rows[i]];
      }
    }
    return result;
  }

  public static String[][] rows(String[][] columns, int[] rows) {
    String[][] result = new String[columns.length][rows.length];
    for (int c = 0; c < columns.length; c++) {
      for (int i = 0; i < rows.length; i++) {
        result[c][i] = columns[c][rows[i]];
      }
    }
    return result;
  }
}
