package io.tailtrim.source;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a call holds that may be secret, to keep it out of everything that is shown or saved. The
 * value of an option or of a URL's property is secret unless {@link SafeKeys} lists its key.
 */
public final class Secrets {
  private static final String MASK = "***";

  /** Where a URL holds a password without a key, which is group 1 of each pattern. */
  private static final List<Pattern> LOGINS =
      List.of(
          Pattern.compile("://[^/:@\\s;?]*:(?!\\d+[/;?])([^\\s]+)@"),
          Pattern.compile("(?i)jdbc:oracle:\\w+:(?:\"[^\"]*\"|[^/@]+)/(?:\"([^\"]*)\"|(.+))@"));

  private static final String KEY = "\\s*([\\w.-]+(?: \\w+)?)\\s*=\\s*";
  private static final String QUOTED = "\\{(?:[^}]|}})*+}|\"[^\"]*\"|'[^']*'";

  /** The key and the value of a property, after each of the marks that can introduce one. */
  private static final List<Pattern> PROPERTIES =
      List.of(
          Pattern.compile(";" + KEY + "(" + QUOTED + "|[^;]+)"),
          Pattern.compile("[?&]" + KEY + "(" + QUOTED + "|[^&]+)"));

  /** DB2 starts its properties with a colon, Teradata with a slash, and MySQL may bracket them. */
  private static final Pattern JDBC_PROPERTY =
      Pattern.compile("[:/,(]" + KEY + "(" + QUOTED + "|[^;,()&]+)");

  private static final Pattern URL = Pattern.compile("(?i)jdbc:|[\\w+.-]://");

  /**
   * In any other text, such as a query or a path, only a key that speaks of a secret counts. A key
   * is sought only where a word starts, or one long word would take minutes.
   */
  private static final Pattern ANY_PAIR =
      Pattern.compile("(?<![\\w.-])([\\w.-]+)=(" + QUOTED + "|[^;&\\s]+)");

  /** Masking these wherever they stand would spoil messages, and hide nothing. */
  private static final Pattern TRIVIAL = Pattern.compile("(?i)true|false|yes|no|on|off|-?\\d{1,3}");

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
    Map<String, String> pairs = options == null ? Map.of() : options;
    Set<String> found = new HashSet<>();
    pairs.forEach((key, value) -> addUnlessSafe(key, value, found));
    Stream.concat(Stream.of(urls), pairs.values().stream())
        .filter(Objects::nonNull)
        .forEach(text -> addFromWithin(text, found));
    found.removeIf(String::isBlank);
    return new Secrets(longestFirst(found.stream()));
  }

  /** The secrets of both. */
  public Secrets and(Secrets other) {
    return new Secrets(longestFirst(Stream.concat(values.stream(), other.values.stream())));
  }

  /** The longest is masked first, so that a secret which contains another disappears whole. */
  private static List<String> longestFirst(Stream<String> values) {
    return values.sorted(Comparator.comparingInt(String::length).reversed()).toList();
  }

  private static void addUnlessSafe(String key, String value, Set<String> found) {
    if (value != null
        && !SafeKeys.contains(key)
        && (SafeKeys.speaksOfSecret(key) || !TRIVIAL.matcher(value).matches())) {
      found.add(value);
      // A message may show only the first line, and a driver may show the value unquoted.
      value.lines().forEach(line -> found.add(line.replaceAll("^[{\"']|[}\"']$", "")));
    }
  }

  private static void addFromWithin(String text, Set<String> found) {
    LOGINS.stream()
        .flatMap(pattern -> pattern.matcher(text).results())
        .forEach(match -> found.add(match.group(match.group(1) != null ? 1 : 2)));
    ANY_PAIR
        .matcher(text)
        .results()
        .filter(match -> SafeKeys.speaksOfSecret(match.group(1)))
        .forEach(match -> addUnlessSafe(match.group(1), match.group(2), found));
    if (URL.matcher(text).find()) {
      Stream.concat(
              PROPERTIES.stream(), text.contains("jdbc:") ? Stream.of(JDBC_PROPERTY) : Stream.of())
          .flatMap(pattern -> everyMatch(pattern, text).stream())
          .forEach(match -> addUnlessSafe(match.group(1), match.group(2), found));
    }
  }

  /** Finds overlapping matches too, since it is not known where a driver ends a value. */
  private static List<MatchResult> everyMatch(Pattern pattern, String text) {
    List<MatchResult> matches = new ArrayList<>();
    Matcher matcher = pattern.matcher(text);
    for (int from = 0; matcher.find(from); from = matcher.start() + 1) {
      matches.add(matcher.toMatchResult());
    }
    return matches;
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

  /** The options in the order of their keys, with only the values that are safe to show. */
  public Map<String, String> maskValues(Map<String, String> options) {
    Map<String, String> masked = new TreeMap<>();
    options.forEach((key, value) -> masked.put(key, SafeKeys.contains(key) ? mask(value) : MASK));
    return masked;
  }
}
