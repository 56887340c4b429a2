package io.tailtrim.report.html;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import io.tailtrim.analysis.Families;
import io.tailtrim.report.Examples;
import io.tailtrim.report.RichExamples;
import io.tailtrim.result.Findings;
import io.tailtrim.result.Json;
import java.io.File;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lays reports out in headless Chromium, at the widths of a phone, a page and a desktop. */
class ReportBrowserIT {
  private static final Map<String, Findings> REPORTS =
      Map.of(
          "single",
          Examples.single(),
          "terms",
          Examples.withTerms(200),
          "subgroups",
          Examples.subgroups(50, 3),
          "hostile",
          Examples.hostile(3),
          "huge",
          Examples.scaled(-1e14),
          "tiny",
          Examples.scaled(1e-9),
          "rich",
          RichExamples.difference(),
          "ratio",
          RichExamples.ratio(30),
          "arms",
          RichExamples.arms(6, 1),
          "adaptive",
          RichExamples.adaptive(4));
  private static final List<String> REQUESTS = new CopyOnWriteArrayList<>();

  private static JsonNode layouts;

  @BeforeAll
  static void layOut(@TempDir Path scratch) throws Exception {
    Optional<Path> browser = browser();
    assumeTrue(browser.isPresent(), "No chromium or google-chrome on PATH");
    Map<String, String> pages = new HashMap<>();
    REPORTS.forEach(
        (name, findings) ->
            pages.put("/" + name, HtmlReport.render(findings, Families.ALL.sections())));
    pages.put(
        "/faulty",
        "<div style='width:2000px'>wide</div><svg><text y='20'>one</text><text y='22'>two</text><text x='-50' y='60'>cut</text></svg>");
    try (InputStream page = ReportBrowserIT.class.getResourceAsStream("layout.html")) {
      String harness = new String(page.readAllBytes(), StandardCharsets.UTF_8);
      pages.put("/", harness.replace("PAGES", Json.write(pages.keySet())));
    }
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          String path = exchange.getRequestURI().getPath();
          if (!pages.containsKey(path)) {
            REQUESTS.add(path);
          }
          exchange.getResponseHeaders().set("Content-Type", "text/html");
          exchange.sendResponseHeaders(200, 0);
          exchange
              .getResponseBody()
              .write(pages.getOrDefault(path, "").getBytes(StandardCharsets.UTF_8));
          exchange.close();
        });
    server.start();
    try {
      String dom =
          open(browser.get(), "http://127.0.0.1:" + server.getAddress().getPort(), scratch);
      Matcher found = Pattern.compile("<output>(.+)</output>").matcher(dom);
      assertThat(found.find()).as("the measurements, in: %s", dom).isTrue();
      layouts =
          new ObjectMapper().readTree(URLDecoder.decode(found.group(1), StandardCharsets.UTF_8));
    } finally {
      server.stop(0);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "single",
        "terms",
        "subgroups",
        "hostile",
        "huge",
        "tiny",
        "rich",
        "ratio",
        "arms",
        "adaptive"
      })
  void nothingOverflowsOverlapsOrIsCutAtAnyWidth(String report) {
    assertThat(layouts.at("/" + report + "/labels").asInt()).isGreaterThan(100);
    assertThat(layouts.at("/" + report + "/faults")).isEmpty();
  }

  @Test
  void theMeasurementsFindFaultsThatWerePutThere() {
    assertThat(layouts.at("/faulty/faults").toString())
        .contains("scrolls sideways", "one overlaps two", "cut is cut");
  }

  @Test
  void nothingElseIsLoadedOrLinked() {
    assertThat(REQUESTS).isEmpty();
    REPORTS
        .keySet()
        .forEach(name -> assertThat(layouts.get(name).get("active")).as(name).isEmpty());
  }

  @Test
  void hostileNamesAreShownAsText() {
    assertThat(layouts.at("/hostile/title").asText())
        .contains(
            "<img src=x onerror=alert(1)></svg><script>alert('x')</script>\"{}%s&amp;\\u001b[2J\\u202e");
  }

  @Test
  void everyTermAndSubgroupHasItsRow() {
    int estimators = 7;
    assertThat(layouts.at("/terms/rows").asInt()).isEqualTo(estimators + 200);
    assertThat(layouts.at("/subgroups/rows").asInt()).isEqualTo(50 + 49 * (estimators + 3));
  }

  private static Optional<Path> browser() {
    return Stream.of("chromium", "chromium-browser", "google-chrome")
        .flatMap(
            name ->
                Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                    .map(dir -> Path.of(dir, name)))
        .filter(Files::isExecutable)
        .findFirst();
  }

  private static String open(Path browser, String address, Path scratch) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                browser.toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--user-data-dir=" + scratch.resolve("profile"),
                "--dump-dom",
                address));
    if (System.getProperty("user.name").equals("root")) {
      command.add(1, "--no-sandbox");
    }
    Path dom = scratch.resolve("dom.html");
    Path log = scratch.resolve("browser.log");
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(dom.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("the browser finished").isTrue();
      assertThat(process.exitValue()).as(Files.readString(log)).isZero();
      return Files.readString(dom);
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }
}
