package io.tailtrim.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.source.ColumnNames;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class TermSplitterTest {
  private static final ColumnNames HEADER =
      new ColumnNames(
          List.of(
              "age",
              "x.1",
              "weight, kg",
              "bmi (adj",
              "mother's age",
              "5\" nails",
              "a`b",
              "size]",
              "né, où, quand"));

  @Property(seed = "1", tries = 500)
  void joinedTermsComeApartAgain(@ForAll("termLists") List<String> terms, @ForAll boolean spaced) {
    assertThat(TermSplitter.split(List.of(String.join(spaced ? " , " : ",", terms)), HEADER))
        .isEqualTo(terms);
  }

  @Property(seed = "2", tries = 500)
  void nothingButCommasAndSpacesIsLost(@ForAll("anyText") String text) {
    assertThat(String.join("", TermSplitter.split(List.of(text), HEADER)).replaceAll("[, ]", ""))
        .isEqualTo(text.replaceAll("[, ]", ""));
  }

  @Provide
  Arbitrary<List<String>> termLists() {
    Arbitrary<String> names = Arbitraries.of(HEADER.names());
    Arbitrary<String> atoms =
        Arbitraries.oneOf(
            names.map(name -> "`" + name.replace("`", "``") + "`"),
            Arbitraries.of("age", "1.5", "'a,b'", "')'", "'it\\'s, ok'", "\"(,\""));
    Arbitrary<String> expressions =
        Arbitraries.recursive(
            () -> atoms,
            inner ->
                Combinators.combine(
                        Arbitraries.of("f(%s, %s)", "%s * %s", "age in (%s,%s)", "m[g(%s, %s)]"),
                        inner,
                        inner)
                    .as((form, left, right) -> form.formatted(left, right)),
            0,
            3);
    return Arbitraries.oneOf(names, names.map(name -> name + "^2"), expressions)
        .list()
        .ofMaxSize(8);
  }

  @Provide
  Arbitrary<String> anyText() {
    return Arbitraries.strings().withChars("age,, ()[]'\"`\\^2").ofMaxLength(40);
  }
}
