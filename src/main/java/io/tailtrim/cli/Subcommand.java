package io.tailtrim.cli;

import io.tailtrim.frontend.Under;
import io.tailtrim.study.Topic;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The options that every command has. */
@Command(sortOptions = false, abbreviateSynopsis = true)
@Under(Topic.RUNNING)
abstract class Subcommand {
  @Option(
      names = "--job",
      paramLabel = "FILE",
      description = "A HOCON file whose keys are these options. The command line overrides it.")
  Path job;

  @Option(
      names = "--var",
      paramLabel = "NAME=VALUE",
      description = "A value for $${NAME} in the job file. The environment is tried next.")
  Map<String, String> variables = new LinkedHashMap<>();

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "Where Spark runs (default: every core of this machine).")
  private String master;

  @Option(names = "--conf", paramLabel = "KEY=VALUE", description = "A Spark setting.")
  private Map<String, String> conf = new LinkedHashMap<>();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  /** Does the work and returns the exit status. */
  abstract int execute(PrintWriter out, PrintWriter err);

  Sessions openSession() {
    return openSession(/* catalog= */ false);
  }

  Sessions openSession(boolean catalog) {
    return Sessions.open(master, conf, catalog);
  }
}
