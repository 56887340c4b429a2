package io.tailtrim.spark;

import org.slf4j.LoggerFactory;

/** Hears how a run is getting on. */
public interface Progress {
  Progress NONE =
      new Progress() {
        @Override
        public void stage(String name) {}

        @Override
        public void advance(long done, long total) {}
      };

  void stage(String name);

  void advance(long done, long total);

  /** Hears a sentence about how the run is done, which does not bear on its result. */
  default void note(String message) {
    LoggerFactory.getLogger(Progress.class).warn(message);
  }
}
