package io.tailtrim.screen;

/** The curves that the screen tries in a standardised covariate z. */
enum Bend {
  SQUARE,
  CUBE,
  KINK,
  STEP_FAR_BELOW,
  STEP_BELOW,
  STEP_ABOVE,
  STEP_FAR_ABOVE,
  WAVE,
  SHIFTED_WAVE;

  double of(double z) {
    double held = ScreenedTerm.held(z);
    return switch (this) {
      case SQUARE -> held * held;
      case CUBE -> held * held * held;
      case KINK -> Math.abs(held);
      case STEP_FAR_BELOW -> z > -0.75 ? 1 : 0;
      case STEP_BELOW -> z > -0.25 ? 1 : 0;
      case STEP_ABOVE -> z > 0.25 ? 1 : 0;
      case STEP_FAR_ABOVE -> z > 0.75 ? 1 : 0;
      case WAVE -> zigzag(held / 2);
      case SHIFTED_WAVE -> zigzag(held / 2 + 0.25);
    };
  }

  /** A wave of period 1 that is far cheaper than a sine. */
  private static double zigzag(double x) {
    return Math.abs(x - Math.rint(x));
  }
}
