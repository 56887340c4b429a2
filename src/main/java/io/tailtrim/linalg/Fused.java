package io.tailtrim.linalg;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/**
 * a b + c in one instruction where the processor has it, as nearly all do. Elsewhere {@link
 * Math#fma} is hundreds of times slower, so the product is rounded first. That changes a sum's last
 * digits: never use it for a row's own value, which must be the same on every executor.
 */
final class Fused {
  private static final boolean IN_HARDWARE = inHardware();

  private Fused() {}

  static double add(double a, double b, double c) {
    return IN_HARDWARE ? Math.fma(a, b, c) : a * b + c;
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
