package io.tailtrim.basis;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.io.Serializable;
import java.util.List;

/**
 * The columns that one operand stands for. Saved models hold these, so the JSON must not change.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes({
  @JsonSubTypes.Type(value = Powers.class, name = "powers"),
  @JsonSubTypes.Type(value = Polynomials.class, name = "polynomials"),
  @JsonSubTypes.Type(value = NaturalSpline.class, name = "spline"),
  @JsonSubTypes.Type(value = BSpline.class, name = "b-spline"),
  @JsonSubTypes.Type(value = Bins.class, name = "bins"),
  @JsonSubTypes.Type(value = Truths.class, name = "truths"),
  @JsonSubTypes.Type(value = Levels.class, name = "levels")
})
public sealed interface Basis extends Serializable permits Curve, Levels {

  /** The name of the number or the category that it reads. */
  String input();

  List<String> names();

  /** An array for each name, with NaN in the rows that lack the input. */
  double[][] columns(NamedColumns rows);
}
