package io.tailtrim.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tailtrim.Result;
import io.tailtrim.cli.Main;
import io.tailtrim.result.Findings;
import io.tailtrim.result.Json;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.stream.Stream;

/** One run of the command line in this process, on the shared session. */
public record Cli(int status, String out, String err) {

  public static Cli run(String... args) {
    TestSpark.session();
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Main.run(args, new PrintWriter(out), new PrintWriter(err));
    return new Cli(status, out.toString(), err.toString());
  }

  /** Splits the line at spaces, and adds the further arguments as they are. */
  public static Cli line(String line, Object... more) {
    return run(
        Stream.concat(Arrays.stream(line.split(" ")), Arrays.stream(more).map(String::valueOf))
            .toArray(String[]::new));
  }

  /** The output of a successful run with {@code --json}. */
  public JsonNode json() {
    assertThat(status).as(err).isZero();
    return Json.read(out, JsonNode.class, "the output");
  }

  /** The same as records. */
  public Findings findings() {
    assertThat(status).as(err).isZero();
    return Result.fromJson(out).findings();
  }

  /** Asserts one line of standard error with all these parts, and no output. */
  public void assertRefused(int expectedStatus, String... parts) {
    assertThat(err).contains(parts).hasLineCount(1).doesNotContain("Exception");
    assertThat(status).as(err).isEqualTo(expectedStatus);
    assertThat(out).isEmpty();
  }
}
