package io.tailtrim.learner.tree;

import io.tailtrim.UsageException;
import io.tailtrim.learner.FeatureRows;
import io.tailtrim.learner.Loss;
import io.tailtrim.learner.StartingRows;
import io.tailtrim.linalg.Kernels;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import ml.dmlc.xgboost4j.java.Booster;
import ml.dmlc.xgboost4j.java.DMatrix;
import ml.dmlc.xgboost4j.java.XGBoost;
import ml.dmlc.xgboost4j.java.XGBoostError;

/**
 * Grows trees with XGBoost until more trees no longer help the rows that were set aside for
 * stopping. No other class touches the native library, and no native memory outlives a call.
 *
 * @param rate the learning rate, by which each tree is shrunk
 * @param fixedTrees how many trees to grow whatever they gain, or 0 to stop early
 */
public record Boosting(Loss loss, int depth, double rate, int fixedTrees, long seed) {
  private static final int MOST_TREES = 1_000;
  private static final int MOST_CELLS = Integer.MAX_VALUE - 8;

  /** The learning rates for small, middling and large samples. */
  private static final List<Double> RATES = List.of(0.15, 0.2, 0.3);

  /** Growth stops after PATIENCE / rate trees without a gain: 5 trees at a rate of 0.2. */
  private static final double PATIENCE = 1;

  /**
   * The trees, and what grew them.
   *
   * @param xgboostVersion as the native library reports it, which is not the packaged one if
   *     another comes first on the class path; null if there was no feature to grow a tree on
   */
  public record Grown(BoostedTrees trees, String xgboostVersion) {
    public static final Grown NONE = new Grown(BoostedTrees.NONE, null);

    /** How many standard errors the trees must gain on the stopping rows, which also chose them. */
    private static final double CLEAR_GAIN = 2;

    /** The same with no trees, unless they clearly take more than this share off the deviance. */
    public Grown ifClearlyBetter(Loss loss, StartingRows stopping, double share) {
      double[] after = stopping.margins().clone();
      trees.addTo(stopping.rows().inputs(), after);
      double[] toBeat = loss.each(stopping.rows(), stopping.margins());
      Kernels.shift(toBeat, 0, 1 - share, toBeat.length);
      return Loss.isClearlyLess(loss.each(stopping.rows(), after), toBeat, CLEAR_GAIN)
          ? this
          : new Grown(BoostedTrees.NONE, xgboostVersion);
    }
  }

  /**
   * Chooses the depth and the learning rate. A large sample supports deeper trees and a higher
   * rate, and so needs fewer trees.
   */
  public static Boosting suitedTo(Loss loss, int rows, int shallowest, int fixedTrees, long seed) {
    int deeper = rows < 40_000 || fixedTrees > 0 ? 0 : rows < 400_000 ? 1 : 2;
    return new Boosting(loss, shallowest + deeper, RATES.get(deeper), fixedTrees, seed);
  }

  /** The same as {@link #grow}, but with no trees where the native library does not load. */
  public Grown growIfAble(StartingRows fitting, StartingRows stopping) {
    try {
      return grow(fitting, stopping);
    } catch (UsageException refusal) {
      if (refusal.getCause() instanceof LinkageError) {
        return Grown.NONE;
      }
      throw refusal;
    }
  }

  public Grown grow(StartingRows fitting, StartingRows stopping) {
    if (fitting.rows().inputs().columns().length == 0) {
      return Grown.NONE;
    }
    try (Matrix fit = new Matrix();
        Matrix stop = new Matrix()) {
      fit.fill(fitting);
      stop.fill(stopping);
      Booster booster =
          XGBoost.train(
              fit.rows, parameters(), 0, new HashMap<>(Map.of("stop", stop.rows)), null, null);
      try {
        int count =
            growWhileGaining(
                booster,
                fit.rows,
                stop.rows,
                loss.total(stopping.rows(), stopping.margins()) / stopping.rows().totalWeight());
        return TreeReader.read(booster.toByteArray("json"), depth, count);
      } finally {
        booster.dispose();
      }
    } catch (XGBoostError e) {
      // It is not the cause, because a Spark Connect server's driver could not load its class.
      throw new IllegalStateException("XGBoost failed: " + e.getMessage());
    } catch (LinkageError e) {
      throw XgboostLibrary.unavailable(e);
    }
  }

  /** Returns the number of trees at which the stopping rows' mean deviance was least. */
  private int growWhileGaining(Booster booster, DMatrix fit, DMatrix stop, double startingDeviance)
      throws XGBoostError {
    int best = 0;
    double least = startingDeviance;
    for (int count = 0;
        count < (fixedTrees > 0 ? fixedTrees : MOST_TREES)
            && count - best < Math.round(PATIENCE / rate);
        count++) {
      if (Thread.currentThread().isInterrupted()) {
        throw new IllegalStateException("The training was interrupted.");
      }
      booster.update(fit, count);
      String report = booster.evalSet(new DMatrix[] {stop}, new String[] {"stop"}, count);
      double metric = Double.parseDouble(report.substring(report.lastIndexOf(':') + 1));
      double deviance = loss == Loss.LOGISTIC ? 2 * metric : metric * metric;
      if (deviance < least || fixedTrees > 0) {
        least = deviance;
        best = count + 1;
      }
    }
    return best;
  }

  Map<String, Object> parameters() {
    Map<String, Object> parameters = new TreeMap<>();
    parameters.put("objective", loss == Loss.LOGISTIC ? "binary:logistic" : "reg:squarederror");
    parameters.put("eval_metric", loss == Loss.LOGISTIC ? "logloss" : "rmse");
    // Unused beside the starting margins, but XGBoost would estimate it, and refuse a 0 or a 1.
    parameters.put("base_score", 0.5);
    parameters.put("tree_method", "hist");
    parameters.put("eta", rate);
    parameters.put("max_depth", depth);
    parameters.put("colsample_bynode", 0.5);
    parameters.put("min_child_weight", 5);
    // Spark runs the models side by side, and one thread adds up in one order.
    parameters.put("nthread", 1);
    parameters.put("seed", seed & Integer.MAX_VALUE);
    parameters.put("verbosity", 0);
    return parameters;
  }

  /** Rows in native memory. */
  static final class Matrix implements AutoCloseable {
    DMatrix rows;

    void fill(StartingRows start) throws XGBoostError {
      FeatureRows inputs = start.rows().inputs();
      rows = new DMatrix(byRow(inputs), inputs.size(), inputs.columns().length, Float.NaN);
      rows.setLabel(floats(start.rows().target()));
      rows.setBaseMargin(floats(start.margins()));
      // XGBoost finds its bins far faster without weights.
      if (Arrays.stream(start.rows().weights()).anyMatch(weight -> weight != 1)) {
        rows.setWeight(floats(start.rows().weights()));
      }
    }

    @Override
    public void close() {
      if (rows != null) {
        rows.dispose();
      }
    }
  }

  private static float[] byRow(FeatureRows inputs) {
    int width = inputs.columns().length;
    if ((long) width * inputs.size() > MOST_CELLS) {
      throw new UsageException(
          "The boosted learner cannot hold "
              + inputs.size()
              + " rows of "
              + width
              + " features in one model. Set --learner-rows to "
              + MOST_CELLS / width
              + " or less.");
    }
    float[] cells = new float[width * inputs.size()];
    for (int i = 0; i < inputs.size(); i++) {
      for (int j = 0; j < width; j++) {
        cells[i * width + j] = inputs.columns()[j][inputs.offset() + i];
      }
    }
    return cells;
  }

  private static float[] floats(double[] values) {
    float[] floats = new float[values.length];
    for (int i = 0; i < floats.length; i++) {
      floats[i] = (float) values[i];
    }
    return floats;
  }
}
