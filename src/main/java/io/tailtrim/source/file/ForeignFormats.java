package io.tailtrim.source.file;

import io.tailtrim.UsageException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Recognises the files of other programs, to say what to export from them. */
public final class ForeignFormats {
  private record Format(String signature, String extensions, String what, String remedy) {
    boolean matches(String name, String start, boolean binary) {
      return Pattern.compile(signature, Pattern.DOTALL).matcher(start).lookingAt()
          || (binary && name.toLowerCase(Locale.ROOT).matches(".*\\.(" + extensions + ")"));
    }
  }

  private static final List<Format> FORMATS =
      List.of(
          new Format(
              "PK\\x03\\x04.*opendocument\\.spreadsheet|\\xD0\\xCF\\x11\\xE0",
              "xlsb|ods",
              "a spreadsheet other than .xlsx, or an Excel workbook with a password",
              "Save the sheet as .xlsx without a password or as \"CSV UTF-8\""),
          new Format(
              "\\*\\*COMPRESSED\\*\\* |LIB CONTROL ",
              "cpt|cport|stc",
              "a SAS file that PROC CPORT wrote",
              "Restore its .sas7bdat file with PROC CIMPORT"),
          new Format(
              "\\x00{12}\\xC2\\xEA\\x81\\x63",
              "sas7bcat",
              "a SAS catalog of formats",
              "Find the .sas7bdat file that goes with it"),
          new Format(
              ".{8}ENCRYPTEDSAV",
              "spv",
              "an SPSS file with a password, or SPSS output",
              "Save the data as .sav without a password"),
          new Format(
              "RD[XA][23]\\n|X\\n\\x00\\x00",
              "rds|rdata|rda",
              "an R data file",
              "Export it with write.csv"),
          new Format(
              "ARROW1\\x00|FEA1\\x00", "feather|arrow", "an Arrow file", "Export it as Parquet"),
          new Format(
              "SQLite format 3\\x00",
              "sqlite",
              "an SQLite database",
              "Use --format jdbc, or export the table as CSV"),
          new Format(".{257}ustar[\\x00 ]", "tar|tgz", "a tar archive", "Unpack it"),
          new Format(
              "(?i)\\s*<(!doctype|html|\\?xml)",
              "html?|xml",
              "an HTML or XML document",
              "Export the table as CSV"));

  private static final int SIGNATURE_LENGTH = 32;

  private ForeignFormats() {}

  public static void refuse(String name, byte[] head) {
    String start = FileFormat.latin1(head);
    boolean binary = isBinary(head);
    for (Format format : FORMATS) {
      if (format.matches(name, start, binary)) {
        throw new UsageException(
            "%s is %s, which tailtrim does not read. %s, and give that as --input."
                .formatted(name, format.what(), format.remedy()));
      }
    }
  }

  /** Whether the bytes hold control characters that text does not, once decoded. */
  public static boolean isBinary(byte[] head) {
    String text = Encodings.decode(head);
    int[] places =
        IntStream.range(0, text.length())
            .filter(i -> text.charAt(i) < '\t' && text.charAt(i) != 1)
            .toArray();
    // Exports leave the odd zero in a field, and Hive's delimiter is character 1.
    return places.length > 0
        && (places[0] < SIGNATURE_LENGTH || places.length > text.length() / 50);
  }
}
