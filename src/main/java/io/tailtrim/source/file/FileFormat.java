package io.tailtrim.source.file;

import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** The file formats that are told apart by their content. */
public enum FileFormat {
  CSV,
  JSON,
  PARQUET,
  ORC,
  AVRO,
  STATA,
  SPSS,
  SAS,
  EXCEL;

  public static final int HEAD_BYTES = 4096;

  private static final Pattern STATA_START =
      Pattern.compile("<stata_dta>|[\\x66-\\x73][\\x01\\x02]\\x01");
  private static final Pattern SPSS_START = Pattern.compile("\\$FL[23]@");
  private static final Pattern SAS_START =
      Pattern.compile("\\x00{12}\\xC2\\xEA\\x81\\x60|HEADER RECORD\\*{7}");

  /** After any comments, or the fence of a Markdown block. */
  private static final Pattern JSON_START =
      Pattern.compile("(?:\\s*(?://|#|```).*\\R|\\s*/\\*(?s:.*?)\\*/)*+\\s*(\\[\\s*)?\\{\\s*[\"}]");

  /** The format that {@code --format} names, unless it is left to a Spark connector. */
  public static Optional<FileFormat> named(String name) {
    return switch (name == null ? "" : name.toLowerCase(Locale.ROOT)) {
      case "csv", "tsv" -> Optional.of(CSV);
      case "json", "jsonl", "ndjson" -> Optional.of(JSON);
      case "parquet" -> Optional.of(PARQUET);
      case "orc" -> Optional.of(ORC);
      case "avro" -> Optional.of(AVRO);
      case "stata", "dta" -> Optional.of(STATA);
      case "spss", "sav", "zsav" -> Optional.of(SPSS);
      case "sas", "sas7bdat", "xpt", "xport" -> Optional.of(SAS);
      case "excel", "xlsx" -> Optional.of(EXCEL);
      default -> Optional.empty();
    };
  }

  public static FileFormat detect(byte[] head) {
    String start = latin1(head);
    if (STATA_START.matcher(start).lookingAt()) {
      return STATA;
    } else if (SPSS_START.matcher(start).lookingAt()) {
      return SPSS;
    } else if (SAS_START.matcher(start).lookingAt()) {
      return SAS;
    } else if (start.startsWith(ZippedFile.SIGNATURE)) {
      // Any other zip archive has been unpacked by now.
      return EXCEL;
    }
    // A text file may begin with the same letters, but holds no control characters.
    if (ForeignFormats.isBinary(head)) {
      if (start.startsWith("PAR1") || start.startsWith("PARE")) {
        return PARQUET;
      } else if (start.startsWith("ORC")) {
        return ORC;
      } else if (start.startsWith("Obj\1")) {
        return AVRO;
      }
    }
    return JSON_START.matcher(Encodings.decode(head)).lookingAt() ? JSON : CSV;
  }

  /** Each byte as one character, so that patterns can match the bytes of any file. */
  public static String latin1(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
