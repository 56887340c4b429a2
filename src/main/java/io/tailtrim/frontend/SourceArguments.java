package io.tailtrim.frontend;

import io.tailtrim.source.MissingValues;
import io.tailtrim.source.SourceOptions;
import io.tailtrim.study.Settings;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** The command line's options for a source, for callers that are not the command line. */
public final class SourceArguments {
  private SourceArguments() {}

  public static SourceOptions parse(List<String> arguments, Settings settings) {
    SourceMixin source = new SourceMixin();
    new CommandLine(source).setExpandAtFiles(false).parseArgs(arguments.toArray(String[]::new));
    return source.options(MissingValues.of(settings));
  }

  public static List<String> flags() {
    return new CommandLine(new SourceMixin())
        .getCommandSpec().options().stream().map(OptionSpec::longestName).toList();
  }
}
