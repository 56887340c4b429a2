package io.tailtrim.input;

import static io.tailtrim.testing.TestSpark.session;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailtrim.UsageException;
import io.tailtrim.sample.Layout;
import io.tailtrim.source.ColumnNames;
import io.tailtrim.source.FrameTable;
import io.tailtrim.source.Table;
import io.tailtrim.study.ColumnOptions;
import io.tailtrim.study.Option;
import io.tailtrim.study.RoleTrait;
import io.tailtrim.study.Settings;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Every role, whenever it was declared, behaves as its traits say. */
class RolesTest {
  private static final List<String> COLUMNS = List.of("y", "d", "x", "own");

  /** Settings in which the role names this column, and the covariates are as given. */
  private static Settings naming(Option<?> role, String column, String covariates) {
    Settings settings =
        Settings.DEFAULTS
            .with(ColumnOptions.OUTCOME, List.of("y"))
            .with(ColumnOptions.TREATMENT, "d")
            .with(ColumnOptions.COVARIATES, List.of(covariates));
    return with(settings, role, role.equals(ColumnOptions.PREDICTIONS) ? 2 : 1, column);
  }

  private static <T> Settings with(Settings settings, Option<T> role, int times, String column) {
    return settings.with(role, role.parse(Collections.nCopies(times, column)));
  }

  private static Table table() {
    return FrameTable.of(
        session()
            .range(1)
            .selectExpr(COLUMNS.stream().map(name -> "1 as " + name).toArray(String[]::new)));
  }

  private static Roles roles(Option<?> role, String column, String covariates) {
    return Roles.of(naming(role, column, covariates), new ColumnNames(COLUMNS));
  }

  @Test
  void numbersAndModelsHaveColumnsInTheLayoutAndOtherRolesHaveFields() {
    Table table = table();
    for (Option<?> role : ColumnOptions.roles()) {
      Design design = Design.of(table, naming(role, "own", "x"));
      Layout layout = design.layout();
      boolean number = RoleTrait.NUMBER.roles().contains(role);
      if (number || RoleTrait.MODEL.roles().contains(role)) {
        assertThat(layout.variables(role)).as(role.flag()).map(layout::name).containsOnly("own");
        assertThat(
                design
                    .fields()
                    .isRequired(
                        design.fields().numbers().get(layout.variables(role).get(0).column())))
            .as(role.flag())
            .isEqualTo(number || RoleTrait.COVARIATE.roles().contains(role));
        assertThat(layout.withVariables(all -> List.of()).variables(role).isEmpty())
            .isEqualTo(!number);
      } else {
        assertThat(layout.numbers()).as(role.flag()).containsExactly("x");
        assertThat(design.fields().roles().get(role)).map(Field::name).containsExactly("own");
      }
    }
  }

  @Test
  void onlyLabelsAreReadAsText() {
    assertThat(ColumnOptions.roles())
        .filteredOn(role -> roles(role, "own", "x").labelColumns().contains(COLUMNS.indexOf("own")))
        .isEqualTo(RoleTrait.LABEL.roles())
        .contains(
            ColumnOptions.TREATMENT, ColumnOptions.BY, ColumnOptions.ID, ColumnOptions.CLUSTER);
  }

  @Test
  void theDotKeepsWhatAnExpressionReadsUnlessThatIsAResponse() {
    assertThat(RoleTrait.NOT_SWEPT.roles())
        .contains(ColumnOptions.WEIGHTS)
        .allSatisfy(
            role -> {
              assertThat(swept(role, "own")).containsExactly("x");
              assertThat(swept(role, "own > 0")).containsExactly("x", "own");
            });
    assertThat(RoleTrait.RESPONSE.roles())
        .contains(ColumnOptions.OUTCOME)
        .allSatisfy(role -> assertThat(swept(role, "own > 0")).contains("x").doesNotContain("own"));
  }

  private static List<String> swept(Option<?> role, String term) {
    return roles(role, term, ".").terms().get(ColumnOptions.COVARIATES).stream()
        .map(Term::name)
        .toList();
  }

  @Test
  void aColumnCannotHaveRolesThatExcludeEachOther() {
    assertRefused(RoleTrait.NOT_TREATMENT, "d", "The treatment \"d\" cannot also be in %s.");
    assertRefused(RoleTrait.NOT_OUTCOME, "y", "The outcome \"y\" cannot also be in %s.");
    assertRefused(RoleTrait.COVARIATE, "log(y)", "Remove \"log(y)\" from %s.");
    assertRefused(RoleTrait.COVARIATE, "d", "Remove \"d\" from %s.");
  }

  private static void assertRefused(RoleTrait trait, String term, String message) {
    assertThat(trait.roles())
        .isNotEmpty()
        .allSatisfy(
            role ->
                assertThatThrownBy(() -> roles(role, term, "x"))
                    .isInstanceOf(UsageException.class)
                    .hasMessageEndingWith(message.formatted(role.flag())));
  }
}
