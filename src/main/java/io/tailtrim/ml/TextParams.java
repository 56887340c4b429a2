package io.tailtrim.ml;

import java.lang.reflect.Constructor;
import org.apache.spark.ml.param.Param;
import scala.reflect.ClassTag;

/**
 * Makes the params of the pipeline stages. It uses reflection because in Spark 4.0.0, and no other
 * release, every constructor of {@link Param} also takes the class of the value.
 */
final class TextParams {
  private TextParams() {}

  @SuppressWarnings("unchecked") // The type of a param's value is erased.
  static Param<String> of(String uid, String name, String doc) {
    Class<String> text = String.class;
    try {
      try {
        return (Param<String>) constructor(text, text, text).newInstance(uid, name, doc);
      } catch (NoSuchMethodException onSpark400) {
        return (Param<String>)
            constructor(text, text, text, ClassTag.class)
                .newInstance(uid, name, doc, ClassTag.apply(text));
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(
          "The pipeline stages cannot make their params on this build of Spark. Use"
              + " Tailtrim.estimate, which needs none.",
          e);
    }
  }

  private static Constructor<?> constructor(Class<?>... parameters) throws NoSuchMethodException {
    return Param.class.getConstructor(parameters);
  }
}
