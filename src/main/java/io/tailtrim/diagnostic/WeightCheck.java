package io.tailtrim.diagnostic;

import io.tailtrim.propensity.Propensity;
import io.tailtrim.result.Balance;
import io.tailtrim.result.Overlap;
import io.tailtrim.result.Warning;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Rows;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** The diagnostics of the weights. No outcome enters, so outcomes with one fit share them. */
public final class WeightCheck {
  private final OverlapCheck check;
  private final CompletableFuture<List<Balance>> balance;
  private CompletableFuture<Overlap> overlap;

  public WeightCheck(Rows rows, Layout layout, Propensity propensity) {
    Weights weights = new Weights(propensity);
    check = new OverlapCheck(rows, weights);
    balance = BalanceTable.of(rows, layout, weights, check.spread());
  }

  public CompletableFuture<Overlap> overlap() {
    if (overlap == null) {
      overlap = check.overlap();
    }
    return overlap;
  }

  public CompletableFuture<List<Balance>> balance() {
    return balance;
  }

  public CompletableFuture<List<Warning>> warnings() {
    return check
        .warning()
        .thenCombine(
            balance,
            (poor, table) ->
                Stream.concat(poor.stream(), BalanceTable.warning(table).stream()).toList());
  }
}
