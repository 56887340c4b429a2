package io.tailtrim.source.stata;

import io.tailtrim.UsageException;
import io.tailtrim.source.file.FileContent;
import io.tailtrim.source.stored.ByteInput;
import io.tailtrim.source.stored.StoredFile;
import io.tailtrim.source.stored.TextDecoder;
import io.tailtrim.source.stored.Variable;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Reads all of a .dta file but its records and long strings, in the order of its sections. */
public final class StataDictionary {
  private static final int MOST_VARIABLES = 120_000;
  private static final int MAP_ENTRIES = 14;
  private static final int VALUE_LABELS_IN_MAP = 11;

  private final FileContent content;
  private final ByteInput in;
  private final TextDecoder characters;
  private StataRelease release;
  private long variables;
  private long records;
  private long valueLabelsAt;

  private StataDictionary(FileContent content, ByteInput in, TextDecoder characters) {
    this.content = content;
    this.in = in;
    this.characters = characters;
  }

  public static StoredFile read(FileContent content, TextDecoder characters) throws IOException {
    try (ByteInput in = new ByteInput(content, 0, ByteOrder.LITTLE_ENDIAN)) {
      return new StataDictionary(content, in, characters).read();
    }
  }

  private StoredFile read() throws IOException {
    int first = (int) in.unsigned(1);
    if (first == '<') {
      readTaggedHeader();
    } else {
      readOldHeader(first);
    }
    if (variables < 1 || variables > MOST_VARIABLES) {
      throw in.damaged("it states " + variables + " variables");
    }
    tag("<variable_types>");
    int[] types = new int[(int) variables];
    for (int i = 0; i < types.length; i++) {
      types[i] = (int) in.unsigned(release.isTagged() ? 2 : 1);
    }
    List<String> names = texts("</variable_types><varnames>", release.name());
    tag("</varnames><sortlist>");
    in.skip((variables + 1) * release.variableNumber());
    List<VariableSlot> slots = slots(types, texts("</sortlist><formats>", release.displayFormat()));
    List<String> tableNames = texts("</formats><value_label_names>", release.name());
    tag("</value_label_names><variable_labels>");
    in.skip(variables * release.variableLabel());
    skipCharacteristics();
    long recordsAt = in.position();
    skipRecords(slots.stream().mapToInt(VariableSlot::width).sum());
    Map<String, Map<String, String>> tables =
        ValueLabelTables.read(in, release, characters, Set.copyOf(tableNames));
    List<Variable> described = new ArrayList<>();
    for (int i = 0; i < types.length; i++) {
      VariableSlot slot = slots.get(i);
      boolean coded = slot.calendar() == StataCalendar.NONE && slot.type() != Variable.Type.TEXT;
      described.add(
          new Variable(
              names.get(i),
              slot.type(),
              coded ? tables.getOrDefault(tableNames.get(i), Map.of()) : Map.of()));
    }
    boolean bigEndian = in.order().equals(ByteOrder.BIG_ENDIAN);
    return new StataFile(
        content, release, bigEndian, characters, described, slots, recordsAt, records);
  }

  private void readOldHeader(int number) throws IOException {
    long order = in.unsigned(1);
    if (number < 102 || number > 115 || (order != 1 && order != 2)) {
      throw in.damaged("it does not begin as a Stata file does");
    }
    release = known(number);
    in.order(order == 1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    in.skip(2);
    variables = in.unsigned(2);
    records = in.unsigned(4);
    in.skip(81 + 18); // The data's label and the time of saving.
  }

  private void readTaggedHeader() throws IOException {
    SectionTags.expect(in, "stata_dta><header><release>");
    String number = SectionTags.read(in, 3);
    SectionTags.expect(in, "</release><byteorder>");
    String order = SectionTags.read(in, 3);
    if (!number.matches("11[7-9]|1[2-9]\\d") || !order.matches("[LM]SF")) {
      throw in.damaged("it does not begin as a Stata file does");
    }
    release = known(Integer.parseInt(number));
    in.order(order.equals("MSF") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    tag("</byteorder><K>");
    variables = in.unsigned(release.variableNumber());
    tag("</K><N>");
    records = in.unsigned(release.recordNumber());
    tag("</N><label>");
    in.skip(in.unsigned(release.number() == 117 ? 1 : 2));
    tag("</label><timestamp>");
    in.skip(in.unsigned(1));
    tag("</timestamp></header><map>");
    valueLabelsAt = in.buffer(MAP_ENTRIES * 8L).getLong(VALUE_LABELS_IN_MAP * 8);
    tag("</map>");
  }

  private StataRelease known(int number) {
    StataRelease stated = new StataRelease(number);
    if (!stated.isKnown()) {
      throw new UsageException(
          "%s is a Stata file of format %d, and tailtrim reads 113 to 119. Write it again with \"saveold, version(13)\", or export it with \"export delimited\"."
              .formatted(content.file().name(), number));
    }
    return stated;
  }

  private void tag(String tags) throws IOException {
    if (release.isTagged()) {
      SectionTags.expect(in, tags);
    }
  }

  private List<String> texts(String tagsBefore, int width) throws IOException {
    tag(tagsBefore);
    List<String> texts = new ArrayList<>();
    for (long i = 0; i < variables; i++) {
      texts.add(characters.decode(in.bytes(width)));
    }
    return texts;
  }

  private List<VariableSlot> slots(int[] types, List<String> displayFormats) {
    List<VariableSlot> slots = new ArrayList<>();
    int offset = 0;
    for (int type : types) {
      VariableSlot slot =
          VariableSlot.of(release, type, offset, displayFormats.get(slots.size()))
              .orElseThrow(() -> in.damaged("a variable has the unknown type " + type));
      slots.add(slot);
      offset += slot.width();
      in.keep(slot.width());
    }
    return slots;
  }

  private void skipCharacteristics() throws IOException {
    if (release.isTagged()) {
      tag("</variable_labels><characteristics>");
      while (SectionTags.another(in, "<ch>", "</characteristics><data>")) {
        in.skip(in.unsigned(4));
        tag("</ch>");
      }
    } else {
      for (boolean more = true; more; ) {
        more = in.unsigned(1) != 0;
        in.skip(in.unsigned(4));
      }
    }
  }

  private void skipRecords(int width) throws IOException {
    if (records < 0 || records > in.remaining() / width) {
      throw in.damaged(
          String.format(
              Locale.ROOT,
              "it states %,d rows, but has room for %,d",
              records,
              in.remaining() / width));
    }
    in.skip(records * width);
    if (release.isTagged()) {
      tag(StataFile.BEFORE_LONG_STRINGS);
      in.skip(valueLabelsAt - in.position());
      tag("<value_labels>");
    }
  }
}
