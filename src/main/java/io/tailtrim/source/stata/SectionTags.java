package io.tailtrim.source.stata;

import io.tailtrim.source.file.FileFormat;
import io.tailtrim.source.stored.ByteInput;
import java.io.IOException;

/** The markers between the sections of formats 117 to 119, which show a wrong size at once. */
final class SectionTags {
  private SectionTags() {}

  static String read(ByteInput in, int length) throws IOException {
    byte[] text = new byte[length];
    in.fill(text, length);
    return FileFormat.latin1(text);
  }

  static void expect(ByteInput in, String tags) throws IOException {
    if (!read(in, tags.length()).equals(tags)) {
      throw in.damaged("the marker " + tags + " is not where its sizes put it");
    }
  }

  /** Reads the marker of one more item, or else the longer one that ends their list. */
  static boolean another(ByteInput in, String item, String end) throws IOException {
    String start = read(in, item.length());
    if (start.equals(item)) {
      return true;
    } else if (!end.equals(start + read(in, end.length() - item.length()))) {
      throw in.damaged("the marker " + end + " is not where its sizes put it");
    }
    return false;
  }
}
