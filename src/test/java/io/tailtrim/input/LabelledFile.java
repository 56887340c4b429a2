package io.tailtrim.input;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Writes a cohort's numeric columns as a Stata file of format 114, with value labels. */
final class LabelledFile {
  private static final int NAME = 33;
  private static final List<String> COLUMNS = List.of("y", "d", "age", "income");

  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 15);

  private LabelledFile() {}

  static Path write(Path folder, Cohort cohort, Map<String, Map<Integer, String>> labels)
      throws IOException {
    LabelledFile file = new LabelledFile();
    ByteBuffer bytes = file.bytes;
    bytes.put(new byte[] {114, 1, 1, 0}).putShort((short) COLUMNS.size()).putInt(Cohort.ROWS);
    file.text("", 81 + 18);
    COLUMNS.forEach(column -> bytes.put((byte) 255));
    COLUMNS.forEach(column -> file.text(column, NAME));
    file.text("", 2 * (COLUMNS.size() + 1));
    COLUMNS.forEach(column -> file.text("%9.0g", 49));
    COLUMNS.forEach(column -> file.text(labels.containsKey(column) ? column : "", NAME));
    file.text("", 81 * COLUMNS.size() + 5);
    for (int row = 0; row < Cohort.ROWS; row++) {
      for (String column : COLUMNS) {
        bytes.putDouble(Double.parseDouble(cohort.cell(column, row)));
      }
    }
    labels.forEach((column, table) -> file.table(column, new TreeMap<>(table)));
    return Files.write(
        folder.resolve("cohort.dta"), Arrays.copyOf(bytes.array(), bytes.position()));
  }

  private void table(String name, Map<Integer, String> labels) {
    String all = String.join("\0", labels.values()) + "\0";
    bytes.putInt(8 + 8 * labels.size() + all.length());
    text(name, NAME + 3);
    bytes.putInt(labels.size()).putInt(all.length());
    int offset = 0;
    for (String label : labels.values()) {
      bytes.putInt(offset);
      offset += label.length() + 1;
    }
    labels.keySet().forEach(bytes::putInt);
    text(all, all.length());
  }

  private void text(String text, int width) {
    bytes.put(Arrays.copyOf(text.getBytes(StandardCharsets.US_ASCII), width));
  }
}
