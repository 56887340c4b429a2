package io.tailtrim.notation;

import io.tailtrim.notation.RNode.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A call's arguments, matched to its parameters as R does: by name first, and the rest in order.
 */
final class Arguments {
  private final RNode call;
  private final Scope scope;
  private final Map<String, RNode> bound = new HashMap<>();

  /** The first of the parameters is required. */
  Arguments(RNode call, Scope scope, String... parameters) {
    this.call = call;
    this.scope = scope;
    List<String> open = new ArrayList<>(List.of(parameters));
    List<RNode> unnamed = new ArrayList<>();
    for (RNode argument : call.parts()) {
      // R lets a name be cut short, as in prob = 0.5. A first argument "p = 1" may be SQL instead.
      boolean first = unnamed.isEmpty() && bound.isEmpty();
      List<String> named =
          open.stream()
              .filter(name -> argument.kind() == Kind.NAMED)
              .filter(
                  name -> first ? name.equals(argument.head()) : name.startsWith(argument.head()))
              .toList();
      if (named.size() == 1) {
        open.remove(named.get(0));
        bound.put(named.get(0), argument.first());
      } else {
        unnamed.add(argument);
      }
    }
    for (RNode argument : unnamed) {
      // As the first argument in a list of terms, "a = 1" is a comparison in Spark SQL.
      if (open.isEmpty()
          || argument.source().isEmpty()
          || (argument.kind() == Kind.NAMED && has(parameters[0]))) {
        throw scope.refusal(
            call.source(),
            "has arguments that do not fit. It takes " + String.join(", ", parameters) + ".");
      }
      bound.put(open.remove(0), argument);
    }
    if (!has(parameters[0])) {
      throw scope.refusal(call.source(), "names no column. Give it first.");
    }
  }

  boolean has(String parameter) {
    return bound.containsKey(parameter) && !bound.get(parameter).source().equals("NULL");
  }

  /** Refuses a call that lacks the argument. */
  RNode get(String parameter) {
    if (!has(parameter)) {
      throw scope.refusal(call.source(), "lacks the argument " + parameter + ". Give it.");
    }
    return bound.get(parameter);
  }

  boolean truth(String parameter, boolean otherwise) {
    String value = has(parameter) ? get(parameter).source() : String.valueOf(otherwise);
    if (!value.matches("(?i)t|true|f|false")) {
      throw scope.refusal(
          call.source(), "has %s = %s. Give TRUE or FALSE.".formatted(parameter, value));
    }
    return value.matches("(?i)t.*");
  }

  int whole(String parameter, int otherwise, int least, int most) {
    String value = has(parameter) ? get(parameter).source() : String.valueOf(otherwise);
    int number = value.matches("\\d{1,9}L?") ? Integer.parseInt(value.replace("L", "")) : -1;
    if (number < least || number > most) {
      throw scope.refusal(
          call.source(),
          "has %s = %s. Give a whole number from %d to %d."
              .formatted(parameter, value, least, most));
    }
    return number;
  }
}
