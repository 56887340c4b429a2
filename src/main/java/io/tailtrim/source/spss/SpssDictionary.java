package io.tailtrim.source.spss;

import io.tailtrim.source.file.FileContent;
import io.tailtrim.source.file.FileFormat;
import io.tailtrim.source.stored.ByteInput;
import io.tailtrim.source.stored.StoredFile;
import io.tailtrim.source.stored.TextDecoder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Reads the records before a file's cases, as PSPP's "System File Format" describes them. */
public final class SpssDictionary {
  static final int ELEMENT_BYTES = 8;

  private static final int VARIABLE = 2;
  private static final int VALUE_LABELS = 3;
  private static final int LABELLED_VARIABLES = 4;
  private static final int DOCUMENT = 6;
  private static final int EXTENSION = 7;
  private static final int END = 999;
  private static final int CONTINUATION = -1;
  private static final int LONGEST_SEGMENT = 255;

  private final ByteInput in;
  private final List<SpssVariable> variables = new ArrayList<>();

  /** The variable of each eight bytes of a case. */
  private final List<SpssVariable> elements = new ArrayList<>();

  private int continuationsDue;

  private SpssDictionary(ByteInput in) {
    this.in = in;
  }

  public static StoredFile read(FileContent content, TextDecoder characters) throws IOException {
    try (ByteInput in = new ByteInput(content, 0, ByteOrder.LITTLE_ENDIAN)) {
      return new SpssDictionary(in).readFile(content, characters);
    }
  }

  private StoredFile readFile(FileContent content, TextDecoder given) throws IOException {
    if (!FileFormat.latin1(in.bytes(64)).matches("(?s)\\$FL[23].*")) {
      throw in.damaged("it does not begin as an SPSS file does");
    }
    int layout = in.int32();
    in.order(layout == 2 || layout == 3 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    in.skip(4); // The size of a case, which some programs get wrong.
    SpssFile.Compression compression =
        switch (in.int32()) {
          case 0 -> SpssFile.Compression.NONE;
          case 1 -> SpssFile.Compression.BYTECODE;
          case 2 -> SpssFile.Compression.ZLIB;
          default -> throw in.damaged("it states an unknown compression");
        };
    int weightElement = in.int32();
    int cases = in.int32();
    double bias = in.buffer(ELEMENT_BYTES).getDouble();
    in.skip(9 + 8 + 64 + 3); // The date, the time, the file's label and padding.
    SpssExtensions extensions = readRecords();
    extensions.applyTo(variables);
    TextDecoder characters = given.orDeclared(extensions.encoding());
    return new SpssFile(
        content,
        in.order().equals(ByteOrder.BIG_ENDIAN),
        characters,
        variables.stream().map(variable -> variable.describe(characters)).toList(),
        variables,
        compression,
        bias,
        in.position(),
        elements.size() * ELEMENT_BYTES,
        cases >= 0 ? cases : extensions.cases(),
        weightElement == 0 ? null : characters.decode(element(weightElement).name));
  }

  private SpssExtensions readRecords() throws IOException {
    SpssExtensions extensions = new SpssExtensions(in);
    for (int type = in.int32(); type != END; type = in.int32()) {
      switch (type) {
        case VARIABLE -> readVariable();
        case VALUE_LABELS -> readValueLabels();
        case DOCUMENT -> in.skip(80L * in.int32());
        case EXTENSION -> extensions.read();
        default -> throw in.damaged("its dictionary has a record of the unknown type " + type);
      }
    }
    in.skip(4);
    if (variables.isEmpty() || continuationsDue > 0) {
      throw in.damaged("its list of variables is not whole");
    }
    return extensions;
  }

  private void readVariable() throws IOException {
    int width = in.int32();
    boolean hasLabel = in.int32() != 0;
    int missing = in.int32();
    int printFormat = in.int32();
    in.skip(4);
    byte[] name = in.bytes(ELEMENT_BYTES);
    if (hasLabel) {
      in.skip((in.unsigned(4) + 3) / 4 * 4);
    }
    if (width < CONTINUATION
        || width > LONGEST_SEGMENT
        || (width == CONTINUATION) != (continuationsDue > 0)
        || missing < -3
        || missing == -1
        || missing > 3) {
      throw in.damaged("a variable's description is not valid");
    }
    in.keep(width == CONTINUATION ? ELEMENT_BYTES : 64);
    if (width == CONTINUATION) {
      continuationsDue--;
      in.skip((long) ELEMENT_BYTES * Math.abs(missing));
    } else {
      continuationsDue = Math.max(0, width - 1) / ELEMENT_BYTES;
      variables.add(new SpssVariable(name, elements.size() * ELEMENT_BYTES, width, printFormat));
      readMissingValues(variables.get(variables.size() - 1), missing);
    }
    elements.add(variables.get(variables.size() - 1));
  }

  /** A negative count means that the first two values are the ends of a range. */
  private void readMissingValues(SpssVariable variable, int count) throws IOException {
    if (count < 0) {
      variable.missingFrom = in.buffer(ELEMENT_BYTES).getDouble();
      variable.missingTo = in.buffer(ELEMENT_BYTES).getDouble();
    }
    for (int left = count < 0 ? -count - 2 : count; left > 0; left--) {
      if (variable.isText()) {
        variable.missingTexts.add(in.bytes(ELEMENT_BYTES));
      } else {
        variable.missingNumbers.add(in.buffer(ELEMENT_BYTES).getDouble());
      }
    }
  }

  private void readValueLabels() throws IOException {
    List<SpssVariable.Label> labels = new ArrayList<>();
    long bytes = 0;
    for (long left = in.unsigned(4); left > 0; left--) {
      ByteBuffer value = in.buffer(ELEMENT_BYTES);
      int length = (int) in.unsigned(1);
      labels.add(new SpssVariable.Label(value, in.bytes(length)));
      in.skip(ELEMENT_BYTES - 1 - length % ELEMENT_BYTES);
      in.keep(ELEMENT_BYTES);
      bytes += ELEMENT_BYTES + length / 4;
    }
    if (in.int32() != LABELLED_VARIABLES) {
      throw in.damaged("a set of value labels names no variables");
    }
    for (long left = in.unsigned(4); left > 0; left--) {
      in.keep(bytes);
      element(in.int32()).labels.addAll(labels);
    }
  }

  private SpssVariable element(int number) {
    if (number < 1 || number > elements.size()) {
      throw in.damaged("it refers to a variable that it does not have");
    }
    return elements.get(number - 1);
  }
}
