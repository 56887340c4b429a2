package io.tailtrim.linalg;

/**
 * A thread's working arrays for cross-products, with arbitrary contents. Fresh ones for each tile
 * would push it out of the processor's cache.
 */
final class Workspace {
  private static final ThreadLocal<double[][]> COLUMNS = new ThreadLocal<>();

  private Workspace() {}

  /** At least so many arrays of at least this length, until the next call. */
  static double[][] columns(int count, int length) {
    double[][] arrays = COLUMNS.get();
    if (arrays == null || arrays.length < count || arrays[0].length < length) {
      arrays = new double[count][length];
      COLUMNS.set(arrays);
    }
    return arrays;
  }
}
