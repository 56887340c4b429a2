package io.tailtrim.input.load;

import io.tailtrim.input.Field;
import io.tailtrim.input.Fields;
import io.tailtrim.input.LabelledValues;
import io.tailtrim.result.Listing;
import io.tailtrim.result.Warning;
import io.tailtrim.sample.LabelOrder;
import io.tailtrim.source.ValueKind;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Notices codes labelled "Don't know", "Refused" or the like that are taken as numbers. */
public record NonAnswers(Fields fields, LoadTally tally) {
  /** A comma would split the option's list, and a shell reads the others even within quotes. */
  private static final Pattern UNQUOTABLE = Pattern.compile("[,\"$`\\\\!]");

  /** Counts such codes in the rows of a block that are kept. */
  void count(FieldBuffers buffers, boolean[] usable) {
    Stream.concat(buffers.outcomes.stream(), buffers.numbers.stream())
        .filter(buffer -> isAveraged(buffer.field))
        .forEach(
            buffer ->
                buffer.field.labels().nonAnswers().forEach(code -> count(buffer, code, usable)));
  }

  private void count(NumberBuffer buffer, String code, boolean[] usable) {
    double value =
        buffer.field.kind() == ValueKind.FLOAT ? Float.parseFloat(code) : Double.parseDouble(code);
    long rows =
        IntStream.range(0, usable.length)
            .filter(i -> usable[i] && buffer.values[i] == value)
            .count();
    if (rows > 0) {
      tally.nonAnswers.merge(new LoadTally.Code(buffer.field.name(), code), rows, Long::sum);
    }
  }

  private boolean isAveraged(Field field) {
    return !field.labels().byCode().isEmpty()
        && field.power() == 1
        && field.kind() != ValueKind.TEXT
        && (fields.outcomes().contains(field)
            ? !LabelledValues.isStrict(field, fields.settings(), fields.outcomes().size())
            : fields.uses().covariates().contains(field));
  }

  /** Of one outcome and the covariates. An outcome without any must have plain codes. */
  public Optional<Warning> warning(Field outcome) {
    if (isAveraged(outcome) && codes(outcome).isEmpty()) {
      LabelledValues.requirePlainCodes(outcome);
    }
    List<String> found =
        Stream.concat(Stream.of(outcome), fields.numbers().stream())
            .filter(field -> !codes(field).isEmpty())
            .map(this::describe)
            .toList();
    if (found.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new Warning(
            Warning.Code.NON_ANSWERS,
            "Codes that stand for no answer were taken as numbers: %s. %s%s"
                .formatted(String.join("; ", found), advice(), nextQuestion(outcome))));
  }

  /** What a run that follows the advice would ask. Two labels far apart may be a scale's ends. */
  private String nextQuestion(Field outcome) {
    DoubleSummaryStatistics codes =
        LabelledValues.answers(outcome).keySet().stream()
            .filter(LabelOrder::isNumber)
            .mapToDouble(Double::parseDouble)
            .summaryStatistics();
    return LabelledValues.eventQuestion(outcome)
        .filter(question -> isAveraged(outcome) && codes.getMax() - codes.getMin() == 1)
        .map(question -> " " + question)
        .orElse("");
  }

  private String describe(Field field) {
    return "in \"%s\", %s"
        .formatted(
            field.name(),
            Listing.of(
                codes(field).stream()
                    .map(
                        code ->
                            "%s \"%s\" (%s)"
                                .formatted(
                                    code,
                                    field.labels().asInFile(code),
                                    Listing.rows(rows(field, code))))
                    .toList()));
  }

  /** Labels are named where they can be, because a code would go missing in every column. */
  private String advice() {
    List<String> added =
        Stream.concat(fields.outcomes().stream(), fields.numbers().stream())
            .flatMap(
                field ->
                    codes(field).stream()
                        .map(
                            code -> {
                              String label = field.labels().asInFile(code).strip();
                              return UNQUOTABLE.matcher(label).find() ? code : label;
                            }))
            .toList();
    String list =
        Stream.concat(fields.missing().extra().stream(), added.stream())
            .distinct()
            .collect(Collectors.joining(","));
    return "To count them as missing, write --missing-values%s\"%s\"%s."
        .formatted(
            list.startsWith("-") ? "=" : " ",
            list,
            added.stream().anyMatch(LabelOrder::isNumber)
                ? " (a number there is missing in every column)"
                : "");
  }

  /** Those that some row has. */
  private List<String> codes(Field field) {
    return field.labels().nonAnswers().stream().filter(code -> rows(field, code) > 0).toList();
  }

  private long rows(Field field, String code) {
    return tally.nonAnswers.getOrDefault(new LoadTally.Code(field.name(), code), 0L);
  }
}
