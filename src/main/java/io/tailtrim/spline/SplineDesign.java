package io.tailtrim.spline;

import io.tailtrim.linalg.Cholesky;
import io.tailtrim.linalg.Kernels;
import io.tailtrim.linalg.SymmetricMatrix;
import io.tailtrim.outcome.ArmDesign;
import io.tailtrim.outcome.InArm;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Tile;
import io.tailtrim.terms.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** One arm's spline columns B and their cross-products with its terms w. No outcome enters. */
public final class SplineDesign {
  private static final int LEAST_SUPPORT = 5;
  private static final int MOST_SUPPORT = 50;

  /** The sums by cell: of 1 over all the rows, and in the arm of 1, of w and of the place. */
  private record Cells(CellSums everyone, CellSums counts, CellSums own, CellSums timesPlace) {}

  private final KnotColumn shape;
  private final Cells cells;

  final ArmDesign terms;
  final Placing placing;
  final long rows;

  /** Whether the columns are level beyond some knot. */
  final boolean held;

  /** The fitted columns come first; among them the {@link #free} ones, which have no penalty. */
  final List<Polyline> columns = new ArrayList<>();

  final int free;
  final int fitted;

  /** W'B for each column. */
  final double[][] withTerms;

  /** B'B. */
  final SymmetricMatrix products;

  /** The regression of each fitted column on w. */
  final double[][] onTerms;

  /** The fitted columns' cross-products once w is projected out. */
  final SymmetricMatrix projected;

  /** The factor is R, in the rows of the arm. */
  public static Pass<SplineDesign> of(
      Rows rows,
      Pass<ArmDesign> design,
      Terms terms,
      InArm seen,
      Placing placing,
      KnotColumn shape) {
    Pass<CellSums> everyone = CellSums.of(rows, placing, Tile::ones);
    Pass<CellSums> counts = CellSums.of(rows, placing, seen);
    Pass<CellSums> own = CellSums.of(rows, placing, seen::weighted, terms);
    Pass<CellSums> timesPlace =
        CellSums.of(
            rows,
            placing,
            tile ->
                tile.arm() == seen.arm()
                    ? tile.times(seen.weighted(tile), tile.get(placing).within())
                    : null);
    return Pass.afterAll(
        List.of(design, everyone, counts, own, timesPlace),
        () ->
            new SplineDesign(
                design.value(),
                placing,
                shape,
                new Cells(everyone.value(), counts.value(), own.value(), timesPlace.value()),
                side -> Double.POSITIVE_INFINITY));
  }

  /** The same design with columns that stay level beyond a knot on each side, 1 and -1. */
  SplineDesign levelBeyond(IntToDoubleFunction lastKnot) {
    return new SplineDesign(terms, placing, shape, cells, lastKnot);
  }

  private SplineDesign(
      ArmDesign terms,
      Placing placing,
      KnotColumn shape,
      Cells cells,
      IntToDoubleFunction lastKnot) {
    CellSums everyone = cells.everyone();
    CellSums counts = cells.counts();
    CellSums own = cells.own();
    CellSums timesPlace = cells.timesPlace();
    this.shape = shape;
    this.cells = cells;
    held = IntStream.of(1, -1).mapToDouble(lastKnot).anyMatch(Double::isFinite);
    this.terms = terms;
    this.placing = placing;
    rows = Math.round(Arrays.stream(counts.plain).sum());
    // Scores that never vary in the arm have no slope to estimate.
    free = shape == KnotColumn.RAMPS_AND_LINE && counts.highest - counts.lowest > 1e-6 ? 1 : 0;
    terms.requireMoreRows(rows - free);
    if (free == 1) {
      columns.add(
          Polyline.sum(
              List.of(column(1, lastKnot, z -> z), column(-1, lastKnot, z -> z)),
              new double[] {1, -1}));
    }
    List<Polyline> unfitted = new ArrayList<>();
    for (int side : new int[] {1, -1}) {
      Knots.below(Math.min(everyone.edge(side), lastKnot.applyAsDouble(side)))
          .forEach(
              knot ->
                  (isSupported(side, knot) ? columns : unfitted)
                      .add(column(side, lastKnot, shape.column(knot))));
    }
    fitted = columns.size();
    columns.addAll(unfitted);
    withTerms =
        columns.stream()
            .map(column -> column.totalsWithTerms(own, terms.terms().size()))
            .toArray(double[][]::new);
    double[][] plain =
        columns.stream()
            .map(column -> column.byCell(own.plain, own.timesPlace))
            .toArray(double[][]::new);
    double[][] placed =
        columns.stream()
            .map(column -> column.byCell(timesPlace.plain, timesPlace.timesPlace))
            .toArray(double[][]::new);
    products =
        SymmetricMatrix.of(columns.size(), (r, c) -> columns.get(r).total(plain[c], placed[c]));
    onTerms = Arrays.stream(withTerms, 0, fitted).map(terms.gram()::solve).toArray(double[][]::new);
    projected =
        SymmetricMatrix.of(
            fitted,
            (r, c) ->
                products.get(r, c) - Kernels.dot(withTerms[r], onTerms[c], onTerms[c].length));
  }

  private Polyline column(int side, IntToDoubleFunction lastKnot, DoubleUnaryOperator function) {
    double last = lastKnot.applyAsDouble(side);
    return Polyline.onSide(side, edge(side), z -> function.applyAsDouble(Math.min(z, last)));
  }

  /** How far from 0 the log-odds of any row lie on one side. */
  double edge(int side) {
    return cells.everyone().edge(side);
  }

  /** Whether enough of the arm's rows lie beyond a knot for its column to be fitted. */
  boolean isSupported(int side, double knot) {
    return IntStream.range(0, Knots.CELLS)
            .filter(cell -> Knots.side(cell) == side && Knots.start(cell) >= knot)
            .mapToDouble(cell -> cells.counts().plain[cell])
            .sum()
        >= (double) Math.min(MOST_SUPPORT, Math.max(LEAST_SUPPORT, rows / 10));
  }

  /** The projected cross-products with the penalty, factorised. */
  Cholesky penalised(double penalty) {
    return new Cholesky(
        SymmetricMatrix.of(
            fitted, (r, c) -> projected.get(r, c) + (r == c && r >= free ? penalty : 0)),
        Cholesky.ROUNDING);
  }

  /**
   * What is left of the fitted columns' sums with some value, once its sums with w are projected
   * out.
   */
  double[] project(double[] ofTerms, CellSums ofCells) {
    double[] rest = new double[fitted];
    Arrays.setAll(
        rest,
        j -> columns.get(j).total(ofCells) - Kernels.dot(onTerms[j], ofTerms, ofTerms.length));
    return rest;
  }

  /**
   * The coefficients on w that go with these on the fitted columns, given the value's sums with w.
   */
  double[] coefficients(double[] ofTerms, double[] ofColumns) {
    double[] coefficients = terms.gram().solve(ofTerms);
    for (int j = 0; j < fitted; j++) {
      Kernels.addMultiple(coefficients, -ofColumns[j], onTerms[j], coefficients.length);
    }
    return coefficients;
  }

  /** w'c + B'b for each row. */
  Tile.Derived<double[]> surface(double[] ofTerms, double[] ofColumns) {
    Terms w = terms.terms();
    Placing places = placing;
    Polyline curve = Polyline.sum(columns.subList(0, fitted), ofColumns);
    return tile -> {
      double[] values = tile.get(w).times(ofTerms);
      curve.addTo(values, tile.get(places));
      return values;
    };
  }
}
