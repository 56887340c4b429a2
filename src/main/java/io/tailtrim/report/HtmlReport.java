package io.tailtrim.report;

import io.tailtrim.result.Findings;

/** The result as one HTML file that needs nothing else. */
public final class HtmlReport {
  private HtmlReport() {}

  public static String render(Findings findings) {
    return "<!DOCTYPE html><meta charset=\"utf-8\"><title>tailtrim</title><pre>"
        + TextReport.render(findings).replace("&", "&amp;").replace("<", "&lt;")
        + "</pre>\n";
  }
}
