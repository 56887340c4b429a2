package io.tailtrim.source.excel;

import io.tailtrim.DataException;
import io.tailtrim.UsageException;
import io.tailtrim.source.file.FileContent;
import io.tailtrim.source.file.ZipArchive;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The sheets of a workbook, and what their cells refer to. */
final class Workbook implements Closeable {
  private static final String USUAL_MAIN = "xl/workbook.xml";
  private static final long MOST_KEPT_BYTES = 256 << 20;
  private static final int BYTES_PER_STRING = 48;

  record Sheet(String name, String part, boolean hidden) {}

  private record Link(String type, String part) {}

  private final FileContent content;
  private final ZipArchive archive;
  private final List<Sheet> sheets = new ArrayList<>();
  private final List<String> strings = new ArrayList<>();
  private final Map<Sheet, List<MergedCells.Range>> merged = new HashMap<>();
  private DateStyles dates = DateStyles.NONE;
  private boolean from1904;
  private boolean awaitsCalculation;
  private long keptBytes;

  Workbook(FileContent content) throws IOException {
    this.content = content;
    archive = new ZipArchive(content);
    try {
      String main =
          readLinks("").values().stream()
              .filter(link -> link.type().equals("officeDocument"))
              .map(Link::part)
              .findFirst()
              .orElse(USUAL_MAIN);
      if (!isWorkbook(main)) {
        throw new UsageException(
            content.file().name()
                + " is an archive or a document, but not an .xlsx workbook. Unpack it, or save the sheet as .xlsx or \"CSV UTF-8\".");
      }
      Map<String, Link> links = readLinks(main);
      readSheets(main, links);
      for (Link link : links.values()) {
        if (link.type().equals("sharedStrings") && archive.has(link.part())) {
          readStrings(link.part());
        } else if (link.type().equals("styles") && archive.has(link.part())) {
          try (XmlPart styles = part(link.part())) {
            dates = DateStyles.read(styles, from1904);
          }
        }
      }
    } catch (IOException | RuntimeException e) {
      archive.close();
      throw e;
    }
  }

  /** A text document has a main part too, and a binary workbook's is not XML. */
  private boolean isWorkbook(String main) throws IOException {
    if (!archive.has(main) || !main.endsWith(".xml")) {
      return false;
    }
    try (XmlPart xml = part(main)) {
      return xml.nextWithin(0) && xml.name().equals("workbook");
    }
  }

  /** The links from a part to other parts, by id. An empty name stands for the whole archive. */
  private Map<String, Link> readLinks(String from) throws IOException {
    String folder = from.substring(0, from.lastIndexOf('/') + 1);
    String list = folder + "_rels/" + from.substring(folder.length()) + ".rels";
    Map<String, Link> links = new HashMap<>();
    if (from.isEmpty() && !archive.has(list)) {
      return links;
    }
    try (XmlPart xml = part(list)) {
      while (xml.nextWithin(0)) {
        String type = xml.attribute("Type");
        String target = xml.attribute("Target");
        links.put(
            keep(xml.attribute("Id")),
            new Link(
                keep(type.substring(type.lastIndexOf('/') + 1)), keep(resolve(folder, target))));
      }
    }
    return links;
  }

  private static String resolve(String folder, String target) {
    String path = target.startsWith("/") ? target.substring(1) : folder + target;
    return path.replaceFirst("^[^/]+/\\.\\./", "").replaceAll("(?<![^/])\\./", "");
  }

  private void readSheets(String main, Map<String, Link> links) throws IOException {
    try (XmlPart xml = part(main)) {
      while (xml.nextWithin(0)) {
        from1904 |= xml.name().equals("workbookPr") && xml.isSet("date1904");
        awaitsCalculation |= xml.name().equals("calcPr") && xml.isSet("fullCalcOnLoad");
        Link link = xml.name().equals("sheet") ? links.get(xml.attribute("id")) : null;
        if (link != null && link.type().equals("worksheet")) {
          boolean hidden = xml.attribute("state").matches("hidden|veryHidden");
          sheets.add(new Sheet(keep(xml.attribute("name")), link.part(), hidden));
        }
      }
    }
  }

  private void readStrings(String name) throws IOException {
    try (XmlPart xml = part(name)) {
      while (xml.nextWithin(0)) {
        if (xml.name().equals("si")) {
          strings.add(keep(xml.richText()));
        }
      }
    }
  }

  /** Counts a text towards the limit on what is held in memory. */
  String keep(String text) {
    keptBytes += BYTES_PER_STRING + 2L * text.length();
    if (keptBytes > MOST_KEPT_BYTES) {
      throw new DataException(
          "%s holds more than %d MB of distinct text, which is the limit. Save the sheet as \"CSV UTF-8\"."
              .formatted(content.file().name(), MOST_KEPT_BYTES >> 20));
    }
    return text;
  }

  XmlPart part(String name) throws IOException {
    return new XmlPart(content, bytes(name));
  }

  InputStream bytes(String part) throws IOException {
    return archive.read(part);
  }

  List<MergedCells.Range> merged(Sheet sheet) throws IOException {
    if (!merged.containsKey(sheet)) {
      merged.put(sheet, MergedCells.of(this, sheet));
    }
    return merged.get(sheet);
  }

  FileContent content() {
    return content;
  }

  List<Sheet> sheets() {
    return sheets;
  }

  String string(int number) {
    if (number < 0 || number >= strings.size()) {
      throw content.damaged("a cell refers to a text that it does not hold");
    }
    return strings.get(number);
  }

  DateStyles dates() {
    return dates;
  }

  /** Whether the program that wrote it has left its formulas for Excel to calculate. */
  boolean awaitsCalculation() {
    return awaitsCalculation;
  }

  @Override
  public void close() throws IOException {
    archive.close();
  }
}
