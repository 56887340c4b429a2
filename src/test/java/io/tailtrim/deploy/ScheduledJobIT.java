package io.tailtrim.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tailtrim.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The daily job that docs/cluster.md shows. */
class ScheduledJobIT {
  @Test
  void readsAndWritesTheDaysFoldersAndCanBeRetried(@TempDir Path root) throws IOException {
    String page = Files.readString(Path.of("docs/cluster.md"));
    String shown = page.replaceFirst("(?s).*?```hocon\n(.*?)```.*", "$1");
    Path job =
        Files.writeString(root.resolve("daily.conf"), shown.replace("\"/", "\"" + root + "/"));
    TestSpark.session()
        .range(0, 4000, 1, 2)
        .selectExpr(
            "20 + 40 * rand(1) as age",
            "concat('r', id % 3) as region",
            "cast(rand(2) < 0.5 as int) as offered",
            "randn(3) as spend")
        .write()
        .parquet(root + "/data/visits/day=2025-03-01");
    List<String> call = List.of("estimate", "--job", job.toString(), "--var", "day=2025-03-01");

    Results.local(call);
    Results.local(call);

    JsonNode result =
        Results.parse(Files.readString(root.resolve("results/visits/2025-03-01/result.json")));
    assertThat(result.at("/analyses/0/rows/used").asLong()).isEqualTo(4000);
  }
}
