package io.tailtrim.source.cell;

import io.tailtrim.source.ColumnNames;
import io.tailtrim.source.SourceFailures;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The message about cells that do not fit their column's type. */
public final class CellComplaint {
  private static final Pattern UNIT =
      Pattern.compile("-?\\d[\\d.,]*+\\h?([\\p{L}%°][\\p{L}\\p{N}/]{0,15})");

  private CellComplaint() {}

  /**
   * The fault and the way out.
   *
   * @param strays how many cells there are and what they look like
   * @param example one of them, which decides the advice
   */
  public static String of(TextColumn column, String strays, String example) {
    String name = column.name();
    CellType type = column.type();
    Matcher unit = UNIT.matcher(example);
    String remedy =
        "Correct them, list them under --missing-values, or name the column in --categorical.";
    String fault;
    if (type == CellType.TEXT || type == CellType.LABEL) {
      fault = "has bytes that its encoding does not allow in " + strays;
      remedy = "Give the file's encoding, as in --encoding windows-1252.";
    } else if (type.isTemporal() && column.dates().resembles(example)) {
      fault = "has dates that can be read in several ways, or not as the others are: " + strays;
      remedy =
          "Give their pattern, as in --read-option dateFormat=d/M/yyyy, or name the column in --categorical.";
    } else if (type.isTemporal()) {
      fault =
          "holds "
              + (type == CellType.DATE ? "dates" : "dates and times")
              + " except for "
              + strays;
    } else if (type == CellType.PERCENTAGE && !NumberStyle.isPercentage(example)) {
      fault = "holds percentages except for " + strays;
    } else if (type != CellType.INTEGER
        && NumberStyle.isNumberInSomeStyle(
            type == CellType.PERCENTAGE ? NumberStyle.withoutPercent(example) : example)) {
      fault = "has " + strays + ", where a point or comma could mark decimals or thousands";
      remedy =
          "Say which with --decimal or --thousands, or correct them."
              + (example.matches("\\d\\d?,\\d\\d?")
                  ? " If they list several choices, name the column in --categorical."
                  : "");
    } else {
      fault = "is numeric except for " + strays;
      if (unit.matches()) {
        remedy +=
            " If \"%1$s\" is the unit of all, name the column in --categorical and use the term double(replace(%2$s, '%1$s'))."
                .formatted(unit.group(1), name.matches("\\w+") ? name : ColumnNames.quote(name));
      }
    }
    if (ColumnTotals.isLabel(example)) {
      remedy = "Remove the rows of totals from the table.";
    }
    return "Column " + SourceFailures.quote(name) + " " + fault + ". " + remedy;
  }
}
