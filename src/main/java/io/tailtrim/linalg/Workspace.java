package io.tailtrim.linalg;

/**
 * A thread's working arrays for cross-products, with arbitrary contents. Fresh ones for each tile
 * would push it out of the processor's cache.
 */
final class Workspace {
  private static final ThreadLocal<double[][]> COLUMNS = new ThreadLocal<>();
  private static final ThreadLocal<double[][]> PANELS = new ThreadLocal<>();

  private Workspace() {}

  /** At least so many arrays of at least this length, until the next call. */
  static double[][] columns(int count, int length) {
    return atLeast(COLUMNS, count, length);
  }

  /** Likewise, and apart from those. */
  static double[][] panels(int count, int length) {
    return atLeast(PANELS, count, length);
  }

  private static double[][] atLeast(ThreadLocal<double[][]> kept, int count, int length) {
    double[][] arrays = kept.get();
    if (arrays == null || arrays.length < count || arrays[0].length < length) {
      arrays = new double[count][length];
      kept.set(arrays);
    }
    return arrays;
  }
}
