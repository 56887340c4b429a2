package io.tailtrim.input;

import io.tailtrim.basis.ModelPlan;
import io.tailtrim.basis.PlannedTerm;
import io.tailtrim.result.Listing;
import io.tailtrim.result.Warning;
import io.tailtrim.sample.Layout;
import io.tailtrim.source.ColumnNames;
import io.tailtrim.source.MissingValues;
import io.tailtrim.source.Selection;
import io.tailtrim.source.Table;
import io.tailtrim.study.ColumnOptions;
import io.tailtrim.study.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A study matched to a table: the columns to read and what each is for. Making one reads no rows,
 * but for one that shows the length of an array.
 *
 * @param layout of the columns as they are read; its models list the values that their terms need
 * @param settings the study's, with its lists split into single terms
 */
public record Design(
    Selection selection,
    Layout layout,
    ModelPlan plan,
    Fields fields,
    Settings settings,
    SweptColumns swept,
    List<String> notes,
    List<Warning> warnings) {

  public static Design of(Table table, Settings unsplit) {
    ColumnNames header = new ColumnNames(table.header());
    Settings settings = unsplit.withLists(lists -> TermSplitter.split(lists, header));
    Roles roles = Roles.of(settings, header);
    Projection projection =
        new Projection(
            table, header, roles, settings.get(ColumnOptions.WHERE), MissingValues.of(settings));
    BlockColumns columns = new BlockColumns(projection, roles);
    ModelNotation models = roles.models();
    ModelPlan plan =
        new ModelPlan(
            columns.plan(models.covariates()),
            columns.plan(models.outcomeCovariates()),
            columns.plan(models.balance()));
    int scores = columns.number(roles.scores());
    int trimColumn = columns.number(roles.trimColumn());
    roles.predictions().forEach(prediction -> columns.number(List.of(prediction)));
    Fields fields = fields(roles, projection, columns, plan, settings);
    Layout layout =
        new Layout(
                names(fields.numbers()),
                names(fields.categories()),
                names(fields.outcomes()),
                names(fields.ids()),
                PlannedTerm.variables(plan.covariates()),
                PlannedTerm.variables(plan.outcomeCovariates()),
                scores,
                trimColumn)
            .withChecks(
                PlannedTerm.variables(plan.balance()), columns.benchmark(plan.explanatory()));
    return new Design(
        projection.selection(),
        layout,
        plan,
        fields,
        fields.settings(),
        SweptColumns.of(models),
        notes(roles, fields, projection),
        FormulaSyntax.warnings(roles, fields, header));
  }

  private static Fields fields(
      Roles roles, Projection projection, BlockColumns columns, ModelPlan plan, Settings settings) {
    Field treatment = projection.field(roles.treatment());
    List<Field> outcomes = roles.outcomes().stream().map(projection::field).toList();
    return new Fields(
        columns.numbers(),
        columns.categories(),
        outcomes,
        roles.ids().stream().map(projection::field).toList(),
        treatment,
        projection.optional(roles.group()),
        projection.optional(roles.weights()),
        projection.optional(roles.cluster()),
        projection.optional(roles.imputation()),
        roles.predictions().stream().map(projection::field).toList(),
        new Fields.Uses(
            columns.fields(plan.explanatory()),
            Stream.of(roles.scores(), roles.trimColumn(), roles.predictions())
                .flatMap(List::stream)
                .map(projection::field)
                .collect(Collectors.toUnmodifiableSet())),
        columns.categoriesByChoice(),
        LabelledValues.resolve(settings, treatment, outcomes));
  }

  private static List<String> names(List<Field> fields) {
    return fields.stream().map(Field::name).toList();
  }

  private static List<String> notes(Roles roles, Fields fields, Projection projection) {
    List<String> notes = new ArrayList<>();
    roles
        .models()
        .read()
        .forEach(
            model ->
                model
                    .shorthands()
                    .forEach(
                        (shorthand, swept) ->
                            notes.add(
                                "In %s, \"%s\" stands for %s."
                                    .formatted(
                                        model.option(),
                                        shorthand,
                                        swept.isEmpty()
                                            ? "no column"
                                            : String.join(", ", swept)))));
    notes.addAll(projection.notes());
    List<String> unused =
        roles.declared().stream()
            .filter(term -> !roles.usedColumns().contains(term.column()))
            .map(Term::name)
            .filter(name -> !names(fields.categories()).contains(name))
            .toList();
    if (!unused.isEmpty()) {
      notes.add(
          "--categorical has no effect on "
              + Listing.quoted(unused)
              + ", which is not among the covariates.");
    }
    List<String> times =
        Stream.concat(fields.numbers().stream(), fields.outcomes().stream())
            .filter(Field::isTemporal)
            .map(Field::source)
            .distinct()
            .toList();
    if (!times.isEmpty()) {
      notes.add("Counted in days since 1970-01-01: " + Listing.quoted(times) + ".");
    }
    return List.copyOf(notes);
  }
}
