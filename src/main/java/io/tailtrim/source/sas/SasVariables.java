package io.tailtrim.source.sas;

import io.tailtrim.source.stored.Variable;
import java.time.LocalDate;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** SAS has only text and numbers. A number's format tells whether it counts days or seconds. */
public final class SasVariables {
  private static final double START_DAY = (double) LocalDate.of(1960, 1, 1).toEpochDay();
  private static final double SECONDS_PER_DAY = 86_400;

  /** The prefixes of the international formats, such as DEUDFDD. */
  private static final String LANGUAGE =
      "(EUR|AFR|CAT|CRO|CSY|DAN|DES|DEU|ENG|ESP|FIN|FRA|FRS|HUN|ITA|MAC|NLD|NOR|POL|PTG|RUS|SLO|SVE)";

  private static final String WIDTH = "[\\d.]*";

  private static final Pattern DAYS =
      Pattern.compile(
          "(DATE|DAY|DOWNAME|JULDAY|JULIAN|MONNAME|MONTH|MONYY|QTRR?|YEAR|YYMON|WEEKDAY|WEEK[UVW]"
              + "|(WEEK|WORD)DAT[EX]|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|YYQZ|YYWEEK[UVW]"
              + "|([BE]|IS|ND)8601DA|NLDATE[A-Z]*|H(EB)?DATE|MINGUO|NENGO|PDJUL[GI]|"
              + LANGUAGE
              + "DF(DD|DE|DN|DWN|MN|MY|WDX|WKX))"
              + WIDTH);

  private static final Pattern SECONDS =
      Pattern.compile(
          "(DATETIME|DATEAMPM|MDYAMPM|DT(DATE|MONYY|WKDATX|WEEKV|YEAR|YYQC)"
              + "|([BE]|IS|ND)8601(D[NTXZ]|LX)|NLDATM[A-Z]*|"
              + LANGUAGE
              + "DFDT)"
              + WIDTH);

  private SasVariables() {}

  /** The variable at a place in the dictionary, counted from 0. */
  public static Variable of(int place, String name, boolean isText, String format) {
    return new Variable(
        name.isEmpty() ? "column" + (place + 1) : name,
        isText ? Variable.Type.TEXT : numberType(format.toUpperCase(Locale.ROOT)),
        Map.of());
  }

  private static Variable.Type numberType(String format) {
    if (DAYS.matcher(format).matches()) {
      return Variable.Type.DATE;
    }
    return SECONDS.matcher(format).matches() ? Variable.Type.TIME : Variable.Type.DOUBLE;
  }

  /** A stored number, with dates and times moved from SAS's origin in 1960. */
  public static double since1970(Variable variable, double number) {
    return switch (variable.type()) {
      case DATE -> number + START_DAY;
      case TIME -> number + START_DAY * SECONDS_PER_DAY;
      default -> number;
    };
  }
}
