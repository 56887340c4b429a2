package io.tailtrim.source.stored;

import io.tailtrim.DataException;
import io.tailtrim.source.SourceFailures;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Matches the variables of a source's files to those of the first, by name. */
final class Dictionaries {
  private Dictionaries() {}

  static int place(StoredFile file, String name) {
    List<Variable> variables = file.variables();
    int[] places =
        IntStream.range(0, variables.size())
            .filter(i -> variables.get(i).name().equals(name))
            .toArray();
    if (places.length != 1) {
      throw new DataException(
          "%s does not have exactly one column %s. Give the files the same columns, or choose among them with a glob."
              .formatted(file.content().file().name(), SourceFailures.quote(name)));
    }
    return places[0];
  }

  /** The variable in a type that holds the values of all the files, with all their labels. */
  static Variable common(List<StoredFile> files, String name) {
    Variable.Type type = null;
    Map<String, String> labels = new LinkedHashMap<>();
    for (StoredFile file : files) {
      Variable variable = file.variables().get(place(file, name));
      if (type == null || type == variable.type()) {
        type = variable.type();
      } else if (type.isNumber() && variable.type().isNumber()) {
        type = Variable.Type.DOUBLE;
      } else {
        throw differs(file, name, "another type");
      }
      variable
          .labels()
          .forEach(
              (code, label) -> {
                if (!labels.computeIfAbsent(code, absent -> label).equals(label)) {
                  throw differs(file, name, "another label for the code " + code);
                }
              });
    }
    return new Variable(name, type, labels);
  }

  private static DataException differs(StoredFile file, String name, String difference) {
    return new DataException(
        "In %s, column %s has %s than in the files before it. Make them agree, or choose among them with a glob."
            .formatted(file.content().file().name(), SourceFailures.quote(name), difference));
  }
}
