package io.tailtrim.sample;

/** Copies chosen rows of columns, in the order chosen. */
public final class Gather {
  private Gather() {}

  public static double[][] rows(double[][] columns, int[] rows) {
    double[][] result = new double[columns.length][];
    for (int c = 0; c < columns.length; c++) {
      double[] from = columns[c];
      double[] to = new double[rows.length];
      for (int i = 0; i < rows.length; i++) {
        to[i] = from[rows[i]];
      }
      result[c] = to;
    }
    return result;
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
