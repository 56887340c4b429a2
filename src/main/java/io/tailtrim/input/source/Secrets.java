package io.tailtrim.input.source;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The passwords and tokens of a call, to keep them out of everything that is shown or saved. */
public final class Secrets {
  private static final String MASK = "***";
  private static final String SECRET_WORD =
      "(?:password|passwd|passphrase|pwd|secret|token|credential|signature|authorization"
          + "|(?:api|access|account|private|encryption)[._-]?key)";
  private static final Pattern SECRET_KEY =
      Pattern.compile(
          "(?i)" + SECRET_WORD + "|(?:^|[._-])(?:pass|sas|sig|key|auth|jaas)(?:$|[._-])");

  /** Where a URL holds a secret, which is group 1 of each pattern. */
  private static final List<Pattern> IN_URL =
      List.of(
          Pattern.compile("://[^/:@\\s;?]*:(?!\\d+[/;?])([^\\s]+)@"),
          Pattern.compile("(?i)jdbc:oracle:\\w+:[^/@\\s]+/(\\S+)@"),
          Pattern.compile(
              "(?i)(?:" + SECRET_WORD + "\\w{0,20}|\\bsig|\\bpass)=(\\{(?:[^}]|}})*+}|[^;&\\s]+)"));

  /** A property between semicolons, whose value may hold spaces and ampersands. */
  private static final Pattern PROPERTY =
      Pattern.compile("(?i);\\s*\\w*" + SECRET_WORD + "\\s*=([^;]+)");

  /** Anything shorter is masked only as a whole word, or it would eat into ordinary text. */
  private static final int DISTINCTIVE_LENGTH = 6;

  private final List<String> values;

  private Secrets(List<String> values) {
    this.values = values;
  }

  /**
   * Finds the secrets among options, by their keys, and inside the options' values and URLs.
   *
   * @param options may be null, like any of the URLs
   */
  public static Secrets of(Map<String, String> options, String... urls) {
    Set<String> found = new HashSet<>();
    List<String> texts = new ArrayList<>(Arrays.asList(urls));
    if (options != null) {
      texts.addAll(options.values());
      options.forEach(
          (key, value) -> {
            if (value != null && SECRET_KEY.matcher(key).find()) {
              found.add(value);
            }
          });
    }
    texts.removeIf(Objects::isNull);
    for (String text : texts) {
      Stream.concat(IN_URL.stream(), Stream.of(PROPERTY))
          .flatMap(pattern -> pattern.matcher(text).results())
          .forEach(match -> found.add(match.group(1)));
    }
    found.removeIf(String::isBlank);
    // Longest first, so that a secret which contains another disappears whole.
    return new Secrets(
        found.stream().sorted(Comparator.comparingInt(String::length).reversed()).toList());
  }

  /** The text with every known secret replaced by asterisks; null for null. */
  public String mask(String text) {
    if (text == null) {
      return null;
    }
    String masked = text;
    for (String value : values) {
      masked =
          value.length() >= DISTINCTIVE_LENGTH
              ? masked.replace(value, MASK)
              : masked.replaceAll(
                  "(?<!\\p{Alnum})" + Pattern.quote(value) + "(?!\\p{Alnum})", MASK);
    }
    return masked;
  }

  /** The options in the order of their keys, with their values masked. */
  public Map<String, String> maskValues(Map<String, String> options) {
    Map<String, String> masked = new TreeMap<>();
    options.forEach((key, value) -> masked.put(key, mask(value)));
    return masked;
  }
}
