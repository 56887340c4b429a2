package io.tailtrim.source.file;

import java.io.Serializable;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.catalyst.catalog.ExternalCatalogUtils;

/**
 * One file of a source.
 *
 * @param name what messages call it
 * @param folders the names of the folders between the path that was given and the file
 */
public record DataFile(URI uri, String name, long bytes, long modified, List<String> folders)
    implements Serializable {

  public Path path() {
    return new Path(uri);
  }

  /** The columns that folders named {@code column=value} give to every row of the file. */
  public Map<String, String> partition() {
    Map<String, String> values = new LinkedHashMap<>();
    for (String folder : folders) {
      int equals = folder.indexOf('=');
      if (equals > 0) {
        String value = folder.substring(equals + 1);
        values.put(
            ExternalCatalogUtils.unescapePathName(folder.substring(0, equals)),
            value.equals(ExternalCatalogUtils.DEFAULT_PARTITION_NAME())
                ? ""
                : ExternalCatalogUtils.unescapePathName(value));
      }
    }
    return values;
  }
}
