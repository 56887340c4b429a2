package io.tailtrim.notation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailtrim.UsageException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NotationTest {
  private record Named(List<String> names) implements Columns {
    @Override
    public Optional<String> find(String name) {
      return names.stream().filter(name.strip().replace("`", "")::equalsIgnoreCase).findFirst();
    }

    @Override
    public String require(String name, String option) {
      return find(name).orElseThrow(() -> new UsageException("no column " + name));
    }

    @Override
    public boolean isFree(String name) {
      return !name.equals("d");
    }
  }

  private static final Columns COLUMNS = new Named(List.of("a", "b", "d", "c", "x1", "x2", "t:1"));

  private static String shown(Specification model) {
    return model.terms().stream().map(ModelTerm::toString).collect(Collectors.joining(" "));
  }

  private static Specification list(String items) {
    return TermList.read(List.of(items.split(" ; ")), COLUMNS, "--covariates");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          d ~ a*b*c => a b c a:b a:c b:c a:b:c
          ~ (a + b + c)^2 - b:a => a b c a:c b:c
          a + b:c - a + a => a b:c
          (a + b)/c => a b a:b:c
          a + b %in% a => a b:a
          -1 + a + a:a => a
          . - x1 - `t:1` => a b c x2
          a + b:c^2 => a b:c
          I(a^2) + I(2^-a) + log(b, base = 2) => a^2 power(2, -a) log(2, b)
          relevel(factor(a), ref = "2") + ns(df = 3, b) => factor(a) spline(b,3)
          bs(a, 4, degree = 2) + ns(b, knots = quantile(b, prob = 1:3/4)) => bs(a,4,degree=2) spline(b,knots=quantile(b,c(0.25,0.5,0.75)))
          """)
  void formulasExpandAsInR(String formula, String terms) {
    assertThat(shown(Formula.read(formula, COLUMNS, "--formula"))).isEqualTo(terms);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '"',
      textBlock =
          """
          a*b ; -c ; a::int ; if(a = ':', 1, 0) => a*b -c a::int if(a = ':', 1, 0)
          t:1 ; t:1:a ; A^2:log(b) => t:1 t:1:a A^2:log(b)
          x* ; a..c => x1 x2 a b c
          *1:b => x1:b t:1:b
          . ; -x* ; -t:1 ; spline(b) => a c spline(b,4)
          . - a - b - t:1 => c x1 x2
          factor(a = 1) ; poly(a + b, 2) => factor(a = 1) poly(a + b,2)
          bs(a div 2, knots = c(2, 1)) ; cut(a, 3):b => bs(a div 2,knots=c(1,2)) cut(a,3):b
          """)
  void listsKeepTheirArithmetic(String items, String terms) {
    assertThat(shown(list(items))).isEqualTo(terms);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          a + => ends too soon
          a, b => Join terms with +
          a/1000 => inside I()
          a^0.5 => I(a^0.5)
          a + (1 | b) => random effect
          a - e => no column e
          poly(a, 0) => from 1 to 10
          poly(a, b, degree = 2) => raw
          ns(a, intercept = TRUE) => has an intercept
          ns(a, slope = TRUE) => It takes x, df, knots
          rcs(a) => spline(x)
          bs(a, df = 2) => from 3 to 30
          bs(a, knots = quantile(b, 0.5)) => not taken of a
          ns(a, knots = quantile(a, 50)) => from 0 to 1
          ns(a, knots = b) => numbers are needed
          cut(a) => lacks the argument breaks
          cut(a, c(1, 1, 2)) => same break twice
          cut(a, 1:3, labels = c('x')) => each of its 2 intervals
          interaction(cut(a, 3), b) => a term of its own
          I(a %in% b) => a == b
          I(a %in% c(1, b)) => a == b
          a %in% c(1, 2) => I(a %in% c(1, 2))
          length(a) => nchar(x)
          replace(a, 1, 2) => ifelse
          factorial(a) => another in Spark SQL
          substr(a, 2) => lacks the argument stop
          offset(a) => offset
          I(a - mean(a)) => scale(x)
          """)
  void whatCannotBeFittedIsRefused(String formula, String advice) {
    assertThatThrownBy(() -> Formula.read(formula, COLUMNS, "--formula"))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining(advice);
  }

  @Test
  void aShorthandThatFindsNothingIsRefused() {
    assertThatThrownBy(() -> list("z*")).hasMessageContaining("stands for no column");
    assertThatThrownBy(() -> list("c..a")).hasMessageContaining("Write a..c");
    assertThatThrownBy(() -> list("a..e")).hasMessageContaining("no column e");
    assertThatThrownBy(() -> list(". ; -e")).hasMessageContaining("no column e");
  }

  @Test
  void aColumnThatIsNamedLikeAValueDoesNotStandInForIt() {
    Columns columns = new Named(List.of("a", "log(a)", "a^2", "null"));
    assertThat(shown(Formula.read("log(a) + I(a^2) + I(null + 1)", columns, "--formula")))
        .isEqualTo("(log(a)) power(a, 2) `null` + 1");
  }

  @Test
  void aFormulaBeyondTheLimitsIsRefused() {
    for (String formula :
        List.of(
            "(".repeat(3_000) + "a" + ")".repeat(3_000),
            "a" + ":b".repeat(20_000),
            "I(a" + " + b".repeat(20_000) + ")",
            "pmin(1, ".repeat(60) + "a" + ")".repeat(60))) {
      assertThatThrownBy(() -> Formula.read(formula, COLUMNS, "--formula"))
          .hasMessageContainingAll("--formula", "the limit is");
    }
  }

  @Test
  void aLongSumIsNoDeepRecursion() {
    List<String> names = IntStream.range(0, 2_000).mapToObj(i -> "v" + i).toList();
    Specification model = Formula.read(String.join(" + ", names), new Named(names), "--formula");
    assertThat(model.terms()).hasSize(2_000);
  }
}
