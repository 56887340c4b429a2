package io.tailtrim.report.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProgressDisplayTest {
  private final StringWriter err = new StringWriter();
  private long seconds;

  private ProgressDisplay display(boolean terminal) {
    return new ProgressDisplay(
        new PrintWriter(err), terminal, () -> TimeUnit.SECONDS.toNanos(seconds));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aShortRunIsSilent(boolean terminal) {
    try (ProgressDisplay display = display(terminal)) {
      display.stage("Reading");
      seconds = 7;
      display.advance(1, 2);
    }
    assertThat(err.toString()).isEmpty();
  }

  @Test
  void aNoteIsPrintedAtOnceOnALineOfItsOwn() {
    try (ProgressDisplay display = display(true)) {
      display.note("Early.");
      seconds = 9;
      display.stage("Reading");
      display.note("Late.");
    }
    assertThat(err.toString().lines())
        .containsExactly("Early.", "", "[0:09] Reading", " ".repeat(14), "Late.");
  }

  @Test
  void aLogGetsALineEveryFifteenSecondsAndOneForANewStage() {
    try (ProgressDisplay display = display(false)) {
      display.stage("Reading");
      for (seconds = 0; seconds <= 40; seconds++) {
        display.advance(seconds, 50);
      }
      display.stage("Fitting");
      display.stage("Too soon after the last line");
      display.stage("Fitting");
      seconds = 61;
      display.refresh();
    }
    assertThat(err.toString().lines())
        .containsExactly(
            "[0:08] Reading 16%",
            "[0:23] Reading 46%", "[0:38] Reading 76%", "[0:41] Fitting", "[1:01] Fitting");
  }

  @Test
  void aTerminalGetsOneLineThatIsRedrawnAndThenWiped() {
    ProgressDisplay display = display(true);
    display.stage("Reading");
    seconds = 9;
    display.advance(1, 4);
    seconds = 10;
    display.stage("Fit");
    display.close();
    seconds = 20;
    display.advance(1, 2);
    String bar = "[0:09] Reading [#####...............] 25%";
    assertThat(err.toString())
        .isEqualTo(
            "\r"
                + bar
                + "\r[0:10] Fit"
                + " ".repeat(bar.length() - 10)
                + "\r"
                + " ".repeat(10)
                + "\r");
  }

  @Test
  void aStageNamedAfterTheDataCannotWrapOrEscape() {
    try (ProgressDisplay display = display(true)) {
      display.stage("\u001b[2J" + "long ".repeat(50));
      seconds = 6000;
      display.advance(9, 4);
      assertThat(err.toString()).doesNotContain("\u001b").endsWith("] 100%").hasSizeLessThan(80);
    }
  }

  @Test
  void manyThreadsAtOneInstantGiveOneLine() {
    try (ProgressDisplay display = display(false)) {
      seconds = 9;
      IntStream.range(0, 10_000).parallel().forEach(i -> display.advance(1, 2));
    }
    assertThat(err.toString().lines()).containsExactly("[0:09] Starting 50%");
  }
}
