package io.tailtrim.input;

import io.tailtrim.linalg.Moments;
import io.tailtrim.result.Warning;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Notices numeric covariates that are labels: postal codes, industry codes and ids. */
public final class CodeColumns {

  private static final Pattern NAMED_AS_CODE =
      Pattern.compile(
          "(.* )?((?<!of )code|id|zip|zipcode|postcode|postal|postalcode|plz|fips|geoid|naics|sic|isco|nace|icd) ?\\d{0,2}");

  private CodeColumns() {}

  /** Two neighbouring codes are an indicator, which is the same model as the category. */
  public static Optional<Warning> check(Field field, Moments values) {
    boolean whole =
        values.min() == Math.rint(values.min()) && values.max() == Math.rint(values.max());
    if (field.computed() || !whole || !(values.max() - values.min() > 1)) {
      return Optional.empty();
    }
    return Optional.ofNullable(field.code())
        .map(code -> "has values with a leading zero, such as " + code)
        .or(() -> Optional.of("is named like a code").filter(reason -> isNamedAsCode(field)))
        .map(
            reason ->
                new Warning(
                    Warning.Code.CODES_AS_NUMBERS,
                    "\"%s\" %s, and was fitted as a slope. Name it in --categorical if its values are labels, leave it out if it is an id, or write double(%s) if the slope is meant."
                        .formatted(field.source(), reason, field.sql())));
  }

  private static boolean isNamedAsCode(Field field) {
    String words =
        field
            .source()
            .replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|[^\\p{L}\\p{N}]+", " ")
            .strip()
            .toLowerCase(Locale.ROOT);
    return !field.isTemporal() && NAMED_AS_CODE.matcher(words).matches();
  }
}
