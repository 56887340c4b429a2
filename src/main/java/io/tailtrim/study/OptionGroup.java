package io.tailtrim.study;

import java.util.ArrayList;
import java.util.List;

/** Gathers options as they are declared, so that no second list of them has to be kept. */
final class OptionGroup {
  private final List<Option<?>> options = new ArrayList<>();
  private final Topic usual;

  /**
   * The help lists the group's options under {@code usual}, unless they are added under another.
   */
  OptionGroup(Topic usual) {
    this.usual = usual;
  }

  <T> Option<T> add(Option<T> option) {
    return add(usual, option);
  }

  <T> Option<T> add(Topic topic, Option<T> option) {
    Option<T> placed = option.under(topic);
    options.add(placed);
    return placed;
  }

  List<Option<?>> options() {
    return List.copyOf(options);
  }
}
