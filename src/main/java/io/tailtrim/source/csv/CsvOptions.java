package io.tailtrim.source.csv;

import io.tailtrim.UsageException;
import io.tailtrim.source.MissingValues;
import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.SourceOptions;
import io.tailtrim.source.file.Encodings;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import org.apache.commons.lang3.ObjectUtils;

/** The checked options of a CSV or TSV source. A null leaves the matter to be guessed. */
record CsvOptions(
    Character delimiter,
    boolean aligned,
    Charset charset,
    Integer skipLines,
    char quote,
    Boolean backslash,
    Boolean rowNames,
    Boolean multiLine,
    Integer labelRows,
    MissingValues missing) {
  private static final List<String> KEYS =
      List.of(
          "quote",
          "escape",
          "multiLine",
          "rowNames",
          "labelRows",
          "dateFormat",
          "swappedDates",
          "sep",
          "delimiter",
          "encoding",
          "header");

  static CsvOptions of(SourceOptions options) {
    options.refuseOtherReadOptions("CSV and TSV files", KEYS);

    if (Boolean.FALSE.equals(options.flag("header"))) {
      throw new UsageException(
          "Columns are chosen by name, so the file needs a header line. Add one.");
    }
    String tabs = "tsv".equalsIgnoreCase(options.format()) ? "tab" : null;
    String delimiter =
        ObjectUtils.firstNonNull(
            options.delimiter(), options.readOption("sep"), options.readOption("delimiter"), tabs);
    String encoding = ObjectUtils.firstNonNull(options.encoding(), options.readOption("encoding"));
    String labelRows = options.readOption("labelRows");
    if (labelRows != null && !labelRows.matches("\\d\\d?")) {
      throw new UsageException(
          "--read-option labelRows=" + labelRows + " is not a count. Give 0 to 99.");
    }
    return new CsvOptions(
        delimiter == null ? null : Character.valueOf(delimiter(delimiter)),
        "spaces".equalsIgnoreCase(delimiter),
        encoding == null ? null : Encodings.named(encoding),
        options.linesToSkip(),
        quote(options.readOption("quote")),
        backslash(options.readOption("escape")),
        options.flag("rowNames"),
        options.flag("multiLine"),
        labelRows == null ? null : Integer.valueOf(labelRows),
        options.missing().inNumbers());
  }

  private static char delimiter(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "tab", "\\t" -> '\t';
      case "comma" -> ',';
      case "semicolon" -> ';';
      case "bar", "pipe" -> '|';
      case "space", "spaces" -> ' ';
      default -> {
        if (!name.matches("[^\"\\r\\n]") || name.length() != 1) {
          throw new UsageException(
              "--delimiter %s is not a delimiter. Give one character, or tab, comma, semicolon, bar, space or spaces."
                  .formatted(SourceFailures.quote(name)));
        }
        yield name.charAt(0);
      }
    };
  }

  private static char quote(String value) {
    if (value == null) {
      return '"';
    } else if (value.isEmpty() || value.equalsIgnoreCase("none")) {
      return CsvSyntax.NO_QUOTE;
    } else if (value.length() > 1) {
      throw new UsageException(
          "--read-option quote=" + value + " is too long. Give one character, or none.");
    }
    return value.charAt(0);
  }

  private static Boolean backslash(String value) {
    if (value == null) {
      return null;
    }
    return switch (value) {
      case "\\", "backslash" -> true;
      case "\"", "quote" -> false;
      default ->
          throw new UsageException(
              "--read-option escape=" + value + " is not known. Give backslash or quote.");
    };
  }
}
