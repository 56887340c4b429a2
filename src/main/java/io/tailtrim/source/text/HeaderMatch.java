package io.tailtrim.source.text;

import io.tailtrim.DataException;
import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.file.DataFile;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Where one file keeps each column of its source: in a field, in a folder's name, or nowhere. */
public final class HeaderMatch {
  private static final int ABSENT = -1;

  private final DataFile file;
  private final List<String> header;
  private final List<String> names;
  private final int fields;
  private final List<String> constants = new ArrayList<>();
  private final int[] places;

  public HeaderMatch(List<String> header, List<String> fieldNames, DataFile file) {
    this.file = file;
    this.header = header;
    this.fields = fieldNames.size();
    this.names = new ArrayList<>(fieldNames);
    file.partition()
        .forEach(
            (name, value) -> {
              if (fieldNames.stream().noneMatch(name::equalsIgnoreCase)) {
                names.add(name);
                constants.add(value);
              }
            });
    boolean same = names.equals(header);
    this.places =
        IntStream.range(0, header.size()).map(i -> same ? i : find(header.get(i))).toArray();
  }

  /** The file's own columns: its fields, then its folders. */
  public List<String> names() {
    return names;
  }

  /** The index in {@link #names} of the column at a position of the source's header. */
  public int place(int position) {
    return places[position];
  }

  public boolean has(int position) {
    return places[position] != ABSENT;
  }

  public String cell(int position, List<String> cells) {
    int place = places[position];
    if (place == ABSENT) {
      throw new DataException(
          "%s does not have exactly one column %s, as the first file does. Give the files the same header, or choose among them with a glob."
              .formatted(file.name(), SourceFailures.quote(header.get(position))));
    }
    return place < fields ? cells.get(place) : constants.get(place - fields);
  }

  private int find(String name) {
    int[] matches = matches(name::equals);
    // Letter case is ignored only where it does not tell two of the source's columns apart.
    if (matches.length == 0 && header.stream().filter(name::equalsIgnoreCase).count() == 1) {
      matches = matches(name::equalsIgnoreCase);
    }
    return matches.length == 1 ? matches[0] : ABSENT;
  }

  private int[] matches(Predicate<String> test) {
    return IntStream.range(0, names.size()).filter(i -> test.test(names.get(i))).toArray();
  }
}
