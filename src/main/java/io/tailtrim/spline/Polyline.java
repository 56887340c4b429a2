package io.tailtrim.spline;

import io.tailtrim.linalg.Kernels;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * A function of the log-odds that is straight within each cell: its value at the cell's inner end,
 * and its slope outward.
 */
record Polyline(double[] start, double[] slope) implements Serializable {
  /**
   * One side's function of the distance z from 0, and 0 on the other side.
   *
   * @param edge the z of that side's rows that are certain of an arm
   */
  static Polyline onSide(int side, double edge, DoubleUnaryOperator function) {
    Polyline line = new Polyline(new double[Knots.CELLS], new double[Knots.CELLS]);
    for (int cell = Knots.MIDDLE + side; cell >= 0 && cell < Knots.CELLS; cell += side) {
      double from = Knots.isCertain(cell) ? edge : Knots.start(cell);
      if (from <= edge) {
        line.start[cell] = function.applyAsDouble(from);
        line.slope[cell] =
            (function.applyAsDouble(from + Knots.step(from)) - line.start[cell]) / Knots.step(from);
      }
    }
    return line;
  }

  static Polyline sum(List<Polyline> lines, double[] multiples) {
    Polyline sum = new Polyline(new double[Knots.CELLS], new double[Knots.CELLS]);
    for (int j = 0; j < lines.size(); j++) {
      Kernels.addMultiple(sum.start, multiples[j], lines.get(j).start, Knots.CELLS);
      Kernels.addMultiple(sum.slope, multiples[j], lines.get(j).slope, Knots.CELLS);
    }
    return sum;
  }

  /** The sum over the rows of this function times their value. */
  double total(CellSums sums) {
    return total(sums.plain, sums.timesPlace);
  }

  double total(double[] plain, double[] timesPlace) {
    return Kernels.dot(start, plain, Knots.CELLS) + Kernels.dot(slope, timesPlace, Knots.CELLS);
  }

  /** The same times each term. */
  double[] totalsWithTerms(CellSums sums, int terms) {
    double[] totals = new double[terms];
    for (int cell = 0; cell < Knots.CELLS; cell++) {
      double[] ofCell = sums.withTerms[cell];
      for (int j = 0; ofCell != null && j < terms; j++) {
        totals[j] += start[cell] * ofCell[2 * j] + slope[cell] * ofCell[2 * j + 1];
      }
    }
    return totals;
  }

  /**
   * Each cell's sum of this function times a value, given those of the value and of it times the
   * place.
   */
  double[] byCell(double[] plain, double[] timesPlace) {
    double[] sums = new double[Knots.CELLS];
    Arrays.setAll(sums, cell -> start[cell] * plain[cell] + slope[cell] * timesPlace[cell]);
    return sums;
  }

  /** The value at a distance z from 0 on one side. */
  double at(int side, double z) {
    int cell = Knots.cell(side * z);
    return start[cell] + slope[cell] * (z - Knots.start(cell));
  }

  /** Adds each row's value. */
  void addTo(double[] values, Placing.Places places) {
    int[] cells = places.cells();
    for (int i = 0; i < cells.length; i++) {
      values[i] += start[cells[i]] + slope[cells[i]] * places.within()[i];
    }
  }
}
