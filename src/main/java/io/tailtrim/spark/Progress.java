package io.tailtrim.spark;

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
}
