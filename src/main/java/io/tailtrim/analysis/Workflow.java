package io.tailtrim.analysis;

import io.tailtrim.learner.fold.Learning;
import io.tailtrim.propensity.Solver;
import io.tailtrim.sample.Census;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.PredictionColumns;
import io.tailtrim.sample.Sample;
import io.tailtrim.sample.Slice;
import io.tailtrim.study.LearnerOptions;
import io.tailtrim.study.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * The order of a study's work, on a cluster and in a simulation alike. Under {@code --learner
 * boosted} the learner comes first. Otherwise the named models are analysed and screened at once,
 * and only the slices whose screen asks for the learner are finished a second time, on the learned
 * models.
 */
public record Workflow<S extends Sample>(Site<S> site, Settings settings) {

  /** What depends on where the rows are. */
  public interface Site<S> {
    Census census(S sample);

    Solver solver(S sample);

    /** Learns the wanted models of each slice. */
    Taught<S> learn(S sample, Layout layout, Function<Slice, PredictionColumns.Models> wanted);
  }

  /** A sample with the columns that a learner added. */
  public record Taught<S>(S sample, Learning learning) {}

  /** What an {@link Analyst} makes of one arm of one slice. */
  public interface Product {
    /** Null where the analysis failed or has no adaptive estimator. */
    ModelChoice choice();
  }

  /**
   * What was found, and on which blocks.
   *
   * @param learning null unless every estimator used the learner, or each row's effect was learned
   * @param products for each account, one for each arm but the control
   */
  public record Found<S, T>(S sample, Layout layout, Learning learning, List<T> products) {}

  public <T extends Product> Found<S, T> run(
      S sample,
      Layout layout,
      List<SliceAccount> accounts,
      BiFunction<Analyst, List<SliceAccount>, List<T>> work) {
    if (settings.get(LearnerOptions.LEARNER) == Settings.Learner.BOOSTED
        && site.census(sample).rows() > 0) {
      Taught<S> taught = site.learn(sample, layout, slice -> PredictionColumns.Models.BOTH);
      Layout wider = taught.learning().layout(layout);
      List<SliceAccount> checked =
          accounts.stream().map(account -> withRefusal(account, taught.learning())).toList();
      return new Found<>(
          taught.sample(),
          wider,
          taught.learning(),
          work.apply(analyst(taught.sample(), wider, null, new NamedWork()), checked));
    }
    NamedWork kept = new NamedWork();
    List<T> products = new ArrayList<>(work.apply(analyst(sample, layout, null, kept), accounts));
    int arms = layout.arms().size() - 1;
    boolean effects = settings.get(LearnerOptions.EFFECTS) && site.census(sample).rows() > 0;
    Map<Slice, Screening> wanting = new HashMap<>();
    for (int k = 0; k < products.size(); k++) {
      ModelChoice choice = products.get(k).choice();
      if (choice != null && (effects || choice.screening().wanted().any())) {
        wanting.put(accounts.get(k / arms).slice(), choice.screening());
      }
    }
    if (effects) {
      // Each row's effect is learned in every slice, and changes no estimate. Where no adaptive
      // estimator has chosen the models that judge it, the learned ones do.
      Screening learned =
          Screening.skipped(new PredictionColumns.Models(settings.hasCovariates(), true));
      accounts.forEach(account -> wanting.putIfAbsent(account.slice(), learned));
    }
    if (wanting.isEmpty()) {
      return new Found<>(sample, layout, null, products);
    }
    Taught<S> taught =
        site.learn(
            sample,
            layout,
            slice ->
                wanting.containsKey(slice)
                    ? wanting.get(slice).wanted()
                    : PredictionColumns.Models.NEITHER);
    Layout wider = taught.learning().layout(layout);
    Analyst analyst =
        analyst(
            taught.sample(),
            wider.withLearned(null),
            new Analyst.Adapted(
                wider.learned(), slice -> choice(wanting.get(slice), taught.learning(), slice)),
            // The named fits find the effects' columns in their layout, so they must be made anew.
            effects ? new NamedWork() : kept);
    Iterator<T> again =
        work.apply(
                analyst,
                accounts.stream().filter(account -> wanting.containsKey(account.slice())).toList())
            .iterator();
    for (int k = 0; k < products.size(); k++) {
      if (wanting.containsKey(accounts.get(k / arms).slice())) {
        products.set(k, again.next());
      }
    }
    return new Found<>(
        taught.sample(), analyst.layout(), effects ? taught.learning() : null, products);
  }

  private Analyst analyst(S sample, Layout layout, Analyst.Adapted adapted, NamedWork kept) {
    return new Analyst(
        sample, site.census(sample), layout, settings, site.solver(sample), adapted, kept);
  }

  private static ModelChoice choice(Screening screening, Learning learning, Slice slice) {
    if (!screening.wanted().any()) {
      return new ModelChoice(screening, null, null);
    }
    String refusal = learning.refusal(slice);
    return new ModelChoice(
        screening, refusal == null ? learning.fit(slice.group()) : null, refusal);
  }

  private static SliceAccount withRefusal(SliceAccount account, Learning learning) {
    return account.refusal() != null
        ? account
        : new SliceAccount(
            account.slice(),
            account.rows(),
            account.arms(),
            account.warnings(),
            account.notes(),
            learning.refusal(account.slice()));
  }
}
