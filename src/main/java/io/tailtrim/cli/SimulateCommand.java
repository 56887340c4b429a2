package io.tailtrim.cli;

import io.tailtrim.UsageException;
import io.tailtrim.frontend.ExitStatus;
import io.tailtrim.frontend.Under;
import io.tailtrim.output.OutputFolder;
import io.tailtrim.result.Json;
import io.tailtrim.simulation.Simulation;
import io.tailtrim.simulation.SimulationReport;
import io.tailtrim.simulation.SimulationResult;
import io.tailtrim.study.Topic;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

@Command(
    description =
        "Measure the estimators on simulated samples. Lists of values form a grid of cells. --estimators also takes 'recommended'.",
    customSynopsis = "tailtrim simulate --design NAME --n ROWS [options]",
    footer = {
      "",
      "Example:",
      "  tailtrim simulate --design stress --n 2000 --beta 0.25,2 --replications 500"
    })
@Under(Topic.OUTPUT)
final class SimulateCommand extends Subcommand {
  @Mixin private final GridMixin grid = new GridMixin();
  @Mixin private final CommandSpec settings = StudyOptions.declare(StudyOptions.SIMULATED);
  @Mixin private final OutputMixin output = new OutputMixin();

  @Under(Topic.COMMON)
  @Option(
      names = "--replications",
      paramLabel = "R",
      description = "Samples in each cell (default: 1000).")
  private int replications = 1_000;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Option(
      names = "--csv",
      description = "Print the result as CSV, a row for each cell and estimator.")
  private boolean csv;

  @Override
  int execute(PrintWriter out, PrintWriter err) {
    if (json && csv) {
      throw new UsageException("Give --json or --csv, not both.");
    }
    Simulation simulation =
        Simulation.of(grid.cells(), StudyOptions.given(settings), replications, grid.seed);
    SimulationResult result = null;
    try (ShownProgress progress = new ShownProgress(err);
        Sessions session = openSession();
        OutputFolder folder = output.claim(session.spark())) {
      result = simulation.run(session.spark(), progress);
      if (folder != null) {
        folder.commit(Json.write(result), SimulationReport.csv(result), null);
      }
    } finally {
      // Even a result that could not be written is shown.
      if (result != null) {
        out.print(
            json
                ? Json.write(result) + "\n"
                : csv ? SimulationReport.csv(result) : SimulationReport.text(result));
        out.flush();
      }
    }
    return ExitStatus.DONE;
  }
}
