package io.tailtrim.family;

import io.tailtrim.report.section.Section;
import io.tailtrim.sample.Pass;
import java.util.Optional;

/**
 * A family of results: how it is found, where the JSON holds it, and how it is shown.
 *
 * @param <T> what the family finds for one analysis, as plain values
 */
public interface Family<T> extends Section<T> {
  /**
   * Plans the work, which then shares its scans with the estimators. The value is empty where the
   * study does not ask for this family. A refusal that escapes the pass fails the whole analysis.
   */
  Pass<Optional<T>> find(Subject subject);
}
