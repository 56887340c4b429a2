package io.tailtrim.linalg;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/**
 * a b + c in one instruction where the processor has it, as nearly all do. Elsewhere {@link
 * Math#fma} is hundreds of times slower.
 */
final class Fused {
  private static final boolean IN_HARDWARE = inHardware();

  private Fused() {}

  /**
   * Without the instruction the product is rounded first. That changes a sum's last digits: never
   * use this for a row's own value, which must be the same on every executor.
   */
  static double add(double a, double b, double c) {
    return IN_HARDWARE ? Math.fma(a, b, c) : a * b + c;
  }

  /** Gives the same bits with the instruction and without it. */
  static float exactly(float a, float b, float c) {
    return IN_HARDWARE ? Math.fma(a, b, c) : inSoftware(a, b, c);
  }

  /**
   * The product is exact in double precision. An inexact sum is rounded to an odd last bit, so that
   * rounding it again gives what one rounding would (Boldo and Melquiond, 2008).
   */
  static float inSoftware(float a, float b, float c) {
    double product = (double) a * b;
    double sum = product + c;
    double ofAddend = sum - product;
    double error = (product - (sum - ofAddend)) + (c - ofAddend);
    long bits = Double.doubleToRawLongBits(sum);
    boolean moves = Math.abs(error) > 0 && (bits & 1) == 0;
    return (float)
        (moves ? Double.longBitsToDouble(bits + ((error > 0) == (sum > 0) ? 1 : -1)) : sum);
  }

  private static boolean inHardware() {
    try {
      HotSpotDiagnosticMXBean jvm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return jvm != null && Boolean.parseBoolean(jvm.getVMOption("UseFMA").getValue());
    } catch (IllegalArgumentException | LinkageError anotherKindOfJvm) {
      return false;
    }
  }
}
