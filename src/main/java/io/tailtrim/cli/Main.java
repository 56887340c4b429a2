package io.tailtrim.cli;

import io.tailtrim.frontend.ExitStatus;
import io.tailtrim.frontend.Failure;
import io.tailtrim.report.TerminalText;
import io.tailtrim.result.Version;
import io.tailtrim.source.Secrets;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point of the launcher and of spark-submit. */
@Command(
    name = "tailtrim",
    description =
        "Estimates the average effect of a treatment from observational data with limited overlap.",
    footer = {
      "",
      "Example:",
      "  tailtrim estimate --input data.csv --outcome y --treatment d --covariates x1,x2",
      "",
      "Run 'tailtrim COMMAND --help' for a command's options."
    })
public final class Main {

  private static final Pattern SETTING =
      Pattern.compile("(?s)(?:(--[\\w-]+)=)?(\\w[\\w.:-]*)=(.*)");
  private static final Set<String> SETTING_OPTIONS = Set.of("--read-option", "--conf");

  private static final Map<String, Supplier<Subcommand>> COMMANDS = new LinkedHashMap<>();

  static {
    COMMANDS.put("estimate", EstimateCommand::new);
    COMMANDS.put("simulate", SimulateCommand::new);
    COMMANDS.put("generate", GenerateCommand::new);
  }

  private Main() {}

  public static void main(String[] args) {
    if (args.length > 0 && COMMANDS.containsKey(args[0]) && !Sessions.submitted()) {
      Sessions.prepare();
    }
    Sessions.exit(run(args, utf8(FileDescriptor.out), utf8(FileDescriptor.err)));
  }

  /** Whatever the locale, which under cron is ASCII. */
  private static PrintWriter utf8(FileDescriptor stream) {
    return new PrintWriter(
        new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8), true);
  }

  /** Runs one command and returns its exit status. */
  public static int run(String[] args, PrintWriter out, PrintWriter err) {
    int status =
        args.length > 0 && COMMANDS.containsKey(args[0])
            ? runCommand(args, out, err)
            : withoutCommand(args, out, err);
    if (out.checkError() && status == ExitStatus.DONE) {
      err.println("tailtrim: Standard output could not be written.");
      status = ExitStatus.FAILED;
    }
    err.flush();
    return status;
  }

  private static int withoutCommand(String[] args, PrintWriter out, PrintWriter err) {
    String first = args.length == 0 ? "" : args[0];
    if (first.equals("--version") || first.equals("-V")) {
      out.println("tailtrim " + Version.get());
      return ExitStatus.DONE;
    }
    boolean asked = Set.of("--help", "-h", "help").contains(first);
    if (asked || first.isEmpty()) {
      CommandLine line = new CommandLine(new Main());
      COMMANDS.forEach((name, command) -> line.addSubcommand(name, command.get()));
      line.usage(asked ? out : err);
    } else {
      err.println(
          "tailtrim: \""
              + TerminalText.safe(first)
              + "\" is not a command. Choose from "
              + String.join(", ", COMMANDS.keySet())
              + ".");
    }
    return asked ? ExitStatus.DONE : ExitStatus.WRONG_CALL;
  }

  private static int runCommand(String[] args, PrintWriter out, PrintWriter err) {
    List<String> options = List.of(args).subList(1, args.length);
    Secrets secrets = secretsAmong(options, /* understood= */ false);
    try {
      CommandLine line = parse(args[0], options);
      if (line.isUsageHelpRequested()) {
        GroupedHelp.print(line, out);
        return ExitStatus.DONE;
      }
      secrets = secretsAmong(options, /* understood= */ true);
      Subcommand given = line.getCommand();
      if (given.job != null) {
        options =
            Stream.concat(
                    JobFile.read(given.job, given.variables, System.getenv())
                        .arguments(line.getParseResult())
                        .stream(),
                    options.stream())
                .toList();
        secrets = secretsAmong(options, /* understood= */ false);
        line = parse(args[0], options);
      }
      secrets = secretsAmong(options, /* understood= */ true);
      return line.<Subcommand>getCommand().execute(out, err);
    } catch (Exception | OutOfMemoryError e) { // Spark throws checked exceptions undeclared.
      return Failure.report(e, secrets, err);
    }
  }

  private static CommandLine parse(String command, List<String> options) {
    CommandLine line =
        new CommandLine(COMMANDS.get(command).get()).setExpandAtFiles(false).setUsageHelpWidth(100);
    line.setCommandName("tailtrim " + command);
    line.parseArgs(options.toArray(String[]::new));
    return line;
  }

  /**
   * Taken from the raw arguments, so that even a complaint about them is masked. Until they are
   * understood, any KEY=VALUE may be a setting whose option was misspelt.
   */
  private static Secrets secretsAmong(List<String> options, boolean understood) {
    Secrets secrets = Secrets.of(Map.of(), options.toArray(String[]::new));
    String previous = "";
    for (String option : options) {
      Matcher setting = SETTING.matcher(option);
      if (setting.matches()
          && (!understood
              || SETTING_OPTIONS.contains(
                  setting.group(1) == null ? previous : setting.group(1)))) {
        secrets = secrets.and(Secrets.of(Map.of(setting.group(2), setting.group(3))));
      }
      previous = option;
    }
    return secrets;
  }
}
