package io.tailtrim;

import io.tailtrim.estimator.EstimatorList;
import io.tailtrim.result.Json;
import io.tailtrim.study.Choice;
import io.tailtrim.study.Settings;
import io.tailtrim.study.SettingsJson;
import java.io.Serializable;
import java.util.List;

/**
 * What to estimate, and how. Immutable. Each setting is the command-line option of the same name.
 */
public final class Study implements Serializable {
  private final Settings settings;

  private Study(Settings settings) {
    this.settings = settings;
    EstimatorList.of(settings); // Refuses an unknown estimator before any data is read.
  }

  public static Builder builder() {
    return new Builder();
  }

  /**
   * Reads a JSON object whose keys are the long options, such as the {@code settings} of a result.
   *
   * @throws UsageException if a key is unknown or a value is out of range
   */
  public static Study fromJson(String json) {
    return new Study(SettingsJson.read(json));
  }

  public String toJson() {
    return Json.write(settings);
  }

  @Internal
  public Settings settings() {
    return settings;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Study study && settings.equals(study.settings);
  }

  @Override
  public int hashCode() {
    return settings.hashCode();
  }

  @Override
  public String toString() {
    return toJson();
  }

  /** Gathers the settings. Each call replaces an earlier one of the same name. */
  public static final class Builder {
    private List<String> outcome;
    private String treatment;
    private String treated;
    private List<String> covariates;
    private List<String> categorical;
    private List<String> outcomeCovariates;
    private String propensity;
    private Settings.LinkName link;
    private Settings.Solver solver;
    private Integer maxIterations;
    private List<String> estimators;
    private Integer trim;
    private List<Double> tailRange;
    private Integer tailCount;
    private Settings.TailIndex tailIndex;
    private Integer pool;
    private Double cutoff;
    private Double cap;
    private String trimColumn;
    private Double trimLambda;
    private String by;
    private String where;
    private Double level;
    private Settings.Missing missing;
    private List<String> missingValues;
    private List<String> id;

    private Builder() {}

    /** Numeric, boolean or yes/no columns. */
    public Builder outcome(String... columns) {
      outcome = List.of(columns);
      return this;
    }

    /** A column with two values. */
    public Builder treatment(String column) {
      treatment = column;
      return this;
    }

    /** The value that means treated, unless it is 1, true, yes or treated. */
    public Builder treated(String value) {
      treated = value;
      return this;
    }

    /** The propensity model's terms: columns, powers such as {@code age^2}, or SQL expressions. */
    public Builder covariates(String... terms) {
      covariates = List.of(terms);
      return this;
    }

    /** Numeric covariates to take as categories. */
    public Builder categorical(String... terms) {
      categorical = List.of(terms);
      return this;
    }

    /** The outcome model's terms; by default the covariates. */
    public Builder outcomeCovariates(String... terms) {
      outcomeCovariates = List.of(terms);
      return this;
    }

    /** A column of known scores, in place of the covariates. */
    public Builder propensity(String column) {
      propensity = column;
      return this;
    }

    /** {@code logit} (the default), {@code probit} or {@code laplace}. */
    public Builder link(String name) {
      link = Choice.parse(Settings.LinkName.class, "--link", name);
      return this;
    }

    /** {@code newton} (the default) or {@code mllib}. */
    public Builder solver(String name) {
      solver = Choice.parse(Settings.Solver.class, "--solver", name);
      return this;
    }

    /** The most Newton steps; 100 by default. */
    public Builder maxIterations(int count) {
      maxIterations = count;
      return this;
    }

    /** Estimators by name, the headline first, or {@code all}. */
    public Builder estimators(String... names) {
      estimators = List.of(names);
      return this;
    }

    /** How many rows to trim; by default a quarter of ln n. */
    public Builder trim(int rows) {
      trim = rows;
      return this;
    }

    /** The tail counts to try, as multiples of ln n; 2 to 16 by default. */
    public Builder tailRange(double low, double high) {
      tailRange = List.of(low, high);
      return this;
    }

    /** The tail count of {@code bias-corrected-fixed}. */
    public Builder tailCount(int count) {
      tailCount = count;
      return this;
    }

    /** {@code separate} (the default) or {@code common}. */
    public Builder tailIndex(String name) {
      tailIndex = Choice.parse(Settings.TailIndex.class, "--tail-index", name);
      return this;
    }

    /** The pool size of {@code aipw-pooled}; 10 by default. */
    public Builder pool(int rows) {
      pool = rows;
      return this;
    }

    /** Where {@code crump} cuts; 0.1 by default. */
    public Builder cutoff(double score) {
      cutoff = score;
      return this;
    }

    /** Where {@code capped} clips; 0.01 by default. */
    public Builder cap(double score) {
      cap = score;
      return this;
    }

    /** What the trim-by-covariate estimators rank. */
    public Builder trimColumn(String column) {
      trimColumn = column;
      return this;
    }

    /** {@code trim-propensity} drops this times n / ln n rows at each end; 1 by default. */
    public Builder trimLambda(double factor) {
      trimLambda = factor;
      return this;
    }

    /** A column whose values are analysed separately. */
    public Builder by(String column) {
      by = column;
      return this;
    }

    /** An SQL condition that rows must meet. */
    public Builder where(String condition) {
      where = condition;
      return this;
    }

    /** The confidence of the intervals; 0.95 by default. */
    public Builder level(double confidence) {
      level = confidence;
      return this;
    }

    /** {@code drop} (the default) or {@code fail}. */
    public Builder missing(String name) {
      missing = Choice.parse(Settings.Missing.class, "--missing", name);
      return this;
    }

    /** Further values that mean no value, such as {@code -99}. */
    public Builder missingValues(String... values) {
      missingValues = List.of(values);
      return this;
    }

    /** Columns that identify the trimmed rows. */
    public Builder id(String... columns) {
      id = List.of(columns);
      return this;
    }

    /**
     * Checks the settings against each other.
     *
     * @throws UsageException if one is absent or out of range
     */
    public Study build() {
      return new Study(
          new Settings(
              outcome,
              treatment,
              treated,
              covariates,
              categorical,
              outcomeCovariates,
              propensity,
              link,
              solver,
              maxIterations,
              estimators,
              trim,
              tailRange,
              tailCount,
              tailIndex,
              pool,
              cutoff,
              cap,
              trimColumn,
              trimLambda,
              by,
              where,
              level,
              missing,
              missingValues,
              id));
    }
  }
}
