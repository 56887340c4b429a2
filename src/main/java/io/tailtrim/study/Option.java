package io.tailtrim.study;

import io.tailtrim.UsageException;
import java.util.List;
import java.util.function.Predicate;

/**
 * One setting of a study. Its name is the long option, the job-file key and the JSON key.
 *
 * @param placeholder what stands for the value in the help
 * @param topic the heading in the help; null until the option joins its {@link OptionGroup}
 * @param fallback the value where none is given, or null
 * @param range completes "and must ..." for a value that is not {@code allowed}
 */
public record Option<T>(
    String name,
    ValueType<T> type,
    String placeholder,
    String help,
    Topic topic,
    T fallback,
    Predicate<T> allowed,
    String range) {

  static <T> Option<T> of(String name, ValueType<T> type, String placeholder, String help) {
    return new Option<>(name, type, placeholder, help, null, type.empty(), value -> true, "");
  }

  static <E extends Enum<E> & Choice> Option<E> choice(String name, E fallback, String help) {
    return of(name, ValueType.choice(fallback.getDeclaringClass()), "NAME", help).or(fallback);
  }

  /** A whole number from {@code least} to {@code most}. */
  static Option<Integer> count(String name, int least, int most, String help) {
    return of(name, ValueType.COUNT, "N", help)
        .must("be from " + least + " to " + most, n -> n >= least && n <= most);
  }

  Option<T> or(T value) {
    return new Option<>(name, type, placeholder, help, topic, value, allowed, range);
  }

  Option<T> must(String wording, Predicate<T> test) {
    return new Option<>(name, type, placeholder, help, topic, fallback, test, wording);
  }

  Option<T> under(Topic heading) {
    return new Option<>(name, type, placeholder, help, heading, fallback, allowed, range);
  }

  /** The name as typed on the command line. */
  public String flag() {
    return "--" + name;
  }

  /** The value that these arguments, one for each use of the flag, stand for. */
  public T parse(List<String> arguments) {
    return type.parser().apply(flag(), arguments);
  }

  void check(T value) {
    if (value != null && !allowed.test(value)) {
      throw new UsageException(flag() + " is " + value + ", and must " + range + ".");
    }
  }
}
