package io.tailtrim.source.stata;

import io.tailtrim.source.stored.ByteInput;
import io.tailtrim.source.stored.TextDecoder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Reads the tables of value labels with which a file ends. */
final class ValueLabelTables {
  static final int FIRST_MISSING = 2_147_483_621;

  private static final int PADDING = 3;

  private ValueLabelTables() {}

  /** The labels by code, of each table that is wanted. */
  static Map<String, Map<String, String>> read(
      ByteInput in, StataRelease release, TextDecoder characters, Set<String> wanted)
      throws IOException {
    Map<String, Map<String, String>> tables = new HashMap<>();
    byte[] name = new byte[release.name()];
    while (release.isTagged()
        ? SectionTags.another(in, "<lbl>", "</value_labels></stata_dta>")
        : in.remaining() > 0) {
      long length = in.int32();
      in.fill(name, name.length);
      in.skip(PADDING);
      long count = in.int32();
      long textLength = in.int32();
      if (count < 0 || textLength < 0 || length != 8 + 8 * count + textLength) {
        throw in.damaged("what follows its records is not a table of value labels");
      }
      if (wanted.contains(characters.decode(name))) {
        tables.put(characters.decode(name), table(in, count, textLength, characters));
      } else {
        in.skip(length - 8);
      }
      if (release.isTagged()) {
        SectionTags.expect(in, "</lbl>");
      }
    }
    return tables;
  }

  private static Map<String, String> table(
      ByteInput in, long count, long textLength, TextDecoder characters) throws IOException {
    ByteBuffer starts = in.buffer(4 * count);
    ByteBuffer codes = in.buffer(4 * count);
    byte[] text = in.bytes(textLength);
    Map<String, String> labels = new LinkedHashMap<>();
    while (starts.hasRemaining()) {
      int start = starts.getInt();
      int code = codes.getInt();
      if (start < 0 || start >= text.length) {
        throw in.damaged("a value label lies outside its table");
      }
      String label = characters.decode(text, start, text.length - start);
      // Labels may overlap in the table, so its size does not bound theirs.
      in.keep(label.length() + 16L);
      if (code < FIRST_MISSING && !label.isEmpty()) {
        labels.put(String.valueOf(code), label);
      }
    }
    return labels;
  }
}
