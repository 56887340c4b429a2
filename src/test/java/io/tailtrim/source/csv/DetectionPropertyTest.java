package io.tailtrim.source.csv;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.source.MissingValues;
import io.tailtrim.source.cell.NumberStyle;
import io.tailtrim.source.file.Encodings;
import io.tailtrim.source.file.FileFormat;
import java.io.IOException;
import java.io.StringReader;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.LongRange;

/** Whatever form a table is written in, detection finds the form and reading finds the table. */
class DetectionPropertyTest {
  private static final CsvOptions NOTHING_GIVEN =
      new CsvOptions(
          null, false, null, null, '"', null, null, null, null, new MissingValues(List.of()));

  record Form(
      char delimiter,
      char decimal,
      String lineEnd,
      String encoding,
      boolean mark,
      boolean quoteAll,
      String title) {}

  record Subject(BigDecimal weight, int age, String remark) {}

  @Property(seed = "1", tries = 500)
  void aTableSurvivesAnyForm(@ForAll("forms") Form form, @ForAll("subjects") List<Subject> subjects)
      throws IOException {
    List<List<String>> table = new ArrayList<>(List.of(List.of("weight (kg)", "âge", "remark")));
    for (Subject subject : subjects) {
      String weight = subject.weight().toPlainString().replace('.', form.decimal());
      table.add(List.of(weight, Integer.toString(subject.age()), subject.remark()));
    }
    byte[] bytes = write(table, form);

    assertThat(FileFormat.detect(bytes)).isEqualTo(FileFormat.CSV);
    assertThat(Encodings.detect(bytes).name()).isEqualTo(form.encoding());
    String text = Encodings.decode(bytes);
    Dialect layout = DialectGuess.of(text, true, NOTHING_GIVEN);
    assertThat(layout.syntax().delimiter()).isEqualTo(form.delimiter());

    Tokenizer records = new Tokenizer(new StringReader(text), layout.syntax());
    records.skipLines(layout.skipLines());
    List<List<String>> read = new ArrayList<>(List.of(layout.names(records.next().cells())));
    for (CsvRecord row = records.next(); row != null; row = records.next()) {
      read.add(row.cells());
    }
    assertThat(read).isEqualTo(table);
  }

  @Property(seed = "2", tries = 2000)
  void numbersAreReadToTheLastBit(
      @ForAll long bits,
      @ForAll @LongRange(min = -999_999_999_999_999L, max = 999_999_999_999_999L) long digits) {
    for (double value : new double[] {Double.longBitsToDouble(bits), digits / 1e7, digits / 7.0}) {
      if (Double.isFinite(value)) {
        assertThat(NumberStyle.POINT.parse(Double.toString(value))).isEqualTo(value);
        assertThat(
                NumberStyle.COMMA.parse(
                    BigDecimal.valueOf(value).toPlainString().replace('.', ',')))
            .isEqualTo(value);
      }
    }
  }

  @Property(seed = "4", tries = 2000)
  void longDecimalsAndTiesRoundAsJavaRoundsThem(
      @ForAll @LongRange(min = 1L << 53, max = 999_999_999_999_999_999L) long digits) {
    long tie = (digits >>> 8 | 1L << 52) & ((1L << 53) - 1);
    for (int scale = 0; scale <= 18; scale++) {
      for (String text :
          List.of(
              BigDecimal.valueOf(digits, scale).toPlainString(),
              tie + ".5",
              tie / 2 + ".25",
              tie + ".51")) {
        assertThat(NumberStyle.POINT.parse(text)).as(text).isEqualTo(Double.parseDouble(text));
      }
    }
  }

  @Property(seed = "3", tries = 500)
  void anUnknownStyleReadsALocalNumberRightlyOrNotAtAll(
      @ForAll @LongRange(min = -9_999_999, max = 9_999_999) long digits,
      @ForAll("locales") Locale locale) {
    NumberStyle unknown = new NumberStyle(NumberStyle.UNKNOWN, false);
    for (int scale = 0; scale <= 4; scale++) {
      BigDecimal value = BigDecimal.valueOf(digits, scale);
      String text =
          new DecimalFormat("#,##0.####", DecimalFormatSymbols.getInstance(locale)).format(value);
      boolean ambiguous = text.matches("\\D?[1-9]\\d{0,2}[.,]\\d{3}");
      assertThat(Double.valueOf(unknown.parse(text)))
          .as(text)
          .isEqualTo(Double.valueOf(ambiguous ? Double.NaN : value.doubleValue()));
    }
  }

  private static byte[] write(List<List<String>> table, Form form) {
    StringBuilder text =
        new StringBuilder(form.mark() && form.encoding().startsWith("UTF") ? "\ufeff" : "");
    text.append(form.title().replace("\n", form.lineEnd()));
    for (List<String> row : table) {
      StringJoiner line = new StringJoiner(String.valueOf(form.delimiter()), "", form.lineEnd());
      for (String cell : row) {
        boolean quoted =
            form.quoteAll()
                || cell.chars().anyMatch(c -> c == form.delimiter() || c == '"' || c == '\n');
        line.add(quoted ? '"' + cell.replace("\"", "\"\"") + '"' : cell);
      }
      text.append(line);
    }
    return text.toString().getBytes(Charset.forName(form.encoding()));
  }

  @Provide
  Arbitrary<Form> forms() {
    return Combinators.combine(
            Arbitraries.of(',', ';', '\t', '|'),
            Arbitraries.of('.', ','),
            Arbitraries.of("\n", "\r\n", "\r"),
            Arbitraries.of("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"),
            Arbitraries.of(true, false),
            Arbitraries.of(true, false),
            Arbitraries.of(
                "", "Study\n", "Weights, by age\n\n", "# exported 2024-01-31\n# by: registry\n"))
        .as(Form::new);
  }

  @Provide
  Arbitrary<List<Subject>> subjects() {
    return Combinators.combine(
            Arbitraries.bigDecimals()
                .between(BigDecimal.valueOf(-2000), BigDecimal.valueOf(2000))
                .ofScale(2),
            Arbitraries.integers().between(0, 99),
            Arbitraries.strings().withChars("abé1 ,;|\t\n\"\\").ofMaxLength(12).map(String::strip))
        .as(Subject::new)
        .list()
        .ofMinSize(5)
        .ofMaxSize(30);
  }

  @Provide
  Arbitrary<Locale> locales() {
    return Arbitraries.of("en-US", "de-DE", "fr-FR", "de-CH", "sv-SE").map(Locale::forLanguageTag);
  }
}
