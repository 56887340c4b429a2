package io.tailtrim.source;

import io.tailtrim.sample.LabelOrder;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;

/**
 * The words that a Stata or SPSS file gives to a column's codes. The column holds the codes, and
 * carries these in its metadata.
 *
 * @param byCode with a distinct label for each code
 * @param category whether the column is a category, and not a quantity with a few remarks
 */
public record ValueLabels(Map<String, String> byCode, boolean category) implements Serializable {
  public static final ValueLabels NONE = new ValueLabels(Map.of(), false);

  private static final String CODES = "tailtrim.codes";
  private static final String LABELS = "tailtrim.labels";
  private static final String CATEGORY = "tailtrim.category";

  /** Codes that share a label stay apart, as they do in the programs that wrote them. */
  public static ValueLabels of(Map<String, String> labels, boolean category) {
    Map<String, Long> uses =
        labels.values().stream()
            .map(ColumnNames::fold)
            .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
    Map<String, String> byCode = new LinkedHashMap<>();
    labels.forEach(
        (code, label) ->
            byCode.put(
                code, uses.get(ColumnNames.fold(label)) > 1 ? label + " (" + code + ")" : label));
    return new ValueLabels(Collections.unmodifiableMap(byCode), category);
  }

  public static ValueLabels in(Metadata metadata) {
    if (!metadata.contains(CODES)) {
      return NONE;
    }
    String[] codes = metadata.getStringArray(CODES);
    String[] labels = metadata.getStringArray(LABELS);
    Map<String, String> byCode = new LinkedHashMap<>();
    for (int i = 0; i < codes.length; i++) {
      byCode.put(codes[i], labels[i]);
    }
    return new ValueLabels(Collections.unmodifiableMap(byCode), metadata.getBoolean(CATEGORY));
  }

  public Metadata metadata() {
    return byCode.isEmpty()
        ? Metadata.empty()
        : new MetadataBuilder()
            .putStringArray(CODES, byCode.keySet().toArray(String[]::new))
            .putStringArray(LABELS, byCode.values().toArray(String[]::new))
            .putBoolean(CATEGORY, category)
            .build();
  }

  /** The one spelling of a number as a code. */
  public static String code(double number) {
    return CellText.plainNumber(String.valueOf(number));
  }

  /** A code without a label stands for itself. */
  public String label(String code) {
    return byCode.getOrDefault(code, code);
  }

  /** Those of the numeric codes whose labels, such as "Refused", stand for no answer. */
  public List<String> nonAnswers() {
    List<String> codes =
        LabelOrder.sort(byCode.keySet().stream().filter(LabelOrder::isNumber).toList());
    List<String> answers =
        codes.stream().filter(code -> !LabelWords.isNonAnswer(label(code), false)).toList();
    if (category && codes.size() == 2 && answers.size() == 1) {
      // An offer is accepted or refused.
      return List.of();
    }
    return codes.stream()
        .filter(code -> LabelWords.isNonAnswer(label(code), isWithin(code, answers)))
        .toList();
  }

  /** A scale may start at 0, as one from "No response" to "Complete response" does. */
  private static boolean isWithin(String code, List<String> scale) {
    double value = Double.parseDouble(code);
    return !scale.isEmpty()
        && value >= Math.min(0, Double.parseDouble(scale.get(0)))
        && value <= Double.parseDouble(scale.get(scale.size() - 1));
  }

  /** A code's label without the code that {@link #of} may have added to it. */
  public String asInFile(String code) {
    return StringUtils.removeEnd(label(code), " (" + code + ")");
  }

  /** The code whose label a user typed. */
  public Optional<String> codeOf(String label) {
    return byCode.entrySet().stream()
        .filter(entry -> ColumnNames.fold(entry.getValue()).equals(ColumnNames.fold(label)))
        .map(Map.Entry::getKey)
        .findFirst();
  }
}
