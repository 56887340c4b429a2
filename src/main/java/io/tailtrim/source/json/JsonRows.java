package io.tailtrim.source.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.tailtrim.DataException;
import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.file.Encodings;
import io.tailtrim.source.file.Storage;
import io.tailtrim.source.text.FileRange;
import io.tailtrim.source.text.RowCursor;
import io.tailtrim.source.text.SplitText;
import java.io.IOException;
import java.io.PushbackReader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The objects of one split of a JSON file. A nested value has its path as key, as in a.b. */
final class JsonRows implements RowCursor {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_JAVA_COMMENTS,
              JsonReadFeature.ALLOW_YAML_COMMENTS)
          .build();

  private final List<String> header;
  private final FileRange split;
  private final Map<String, String> partition;
  private final SplitText text;
  private JsonParser parser;

  /** A null stands for an array, or for a key that is given twice. */
  private final Map<String, String> cells = new LinkedHashMap<>();

  private int line;

  JsonRows(JsonFiles source, FileRange split) {
    this.header = source.header();
    this.split = split;
    this.partition = split.file().partition();
    try {
      text = new SplitText(source.storage(), source.encoding(), split, JsonRows::startsRow);
    } catch (IOException e) {
      throw Storage.damaged(split.file(), e);
    }
  }

  static boolean startsRow(String line) {
    return line.startsWith("{");
  }

  @Override
  public boolean next() {
    try {
      parser = parser == null ? openParser() : parser;
      JsonToken token = parser.nextToken();
      while (token == JsonToken.END_ARRAY
          || (token == JsonToken.START_ARRAY && parser.getParsingContext().getParent().inRoot())) {
        token = parser.nextToken();
      }
      if (token == null) {
        return false;
      }
      line = parser.currentTokenLocation().getLineNr();
      if (token != JsonToken.START_OBJECT) {
        throw new DataException(
            place()
                + " has a value that is not an object. Write each row as {\"column\": value, ...}.");
      }
      cells.clear();
      readObject("");
      partition.forEach(cells::putIfAbsent);
      return true;
    } catch (JsonProcessingException e) {
      throw malformed(e);
    } catch (IOException e) {
      throw Storage.damaged(split.file(), e);
    }
  }

  private JsonParser openParser() throws IOException {
    PushbackReader reader = new PushbackReader(text.reader());
    int first = reader.read();
    if (first >= 0 && first != Encodings.BYTE_ORDER_MARK) {
      reader.unread(first);
    }
    return JSON.createParser(reader);
  }

  private void readObject(String prefix) throws IOException {
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      String key = prefix.isEmpty() ? name : prefix + name;
      switch (parser.nextToken()) {
        case START_OBJECT -> readObject(key + ".");
        case START_ARRAY -> {
          parser.skipChildren();
          put(key, null);
        }
        case VALUE_NULL -> put(key, "");
        default -> put(key, parser.getText().strip());
      }
    }
  }

  private void put(String key, String value) {
    if (cells.size() == SplitText.MAX_RECORD_CHARACTERS) {
      throw new DataException(
          place() + " starts an object with over a million keys. Write one object for each row.");
    }
    cells.put(key, cells.containsKey(key) ? null : value);
  }

  private DataException malformed(JsonProcessingException failure) {
    return new DataException(
        "%s is not valid JSON (%s). Correct it%s."
            .formatted(
                text.place(parser.currentLocation().getLineNr()),
                failure.getOriginalMessage().replaceFirst("(?s)(:| \\(start marker).*", ""),
                split.isWhole()
                    ? ""
                    : ", or give --read-option multiLine=true if objects span lines"));
  }

  Set<String> keys() {
    return cells.keySet();
  }

  @Override
  public boolean has(int position) {
    return cells.get(header.get(position)) != null;
  }

  @Override
  public String cell(int position) {
    String cell = cells.getOrDefault(header.get(position), "");
    if (cell == null) {
      throw new DataException(
          "%s has an array or several values under %s. Write one object for each row, with one value for each column."
              .formatted(place(), SourceFailures.quote(header.get(position))));
    }
    return cell;
  }

  @Override
  public String place() {
    return text.place(line);
  }

  @Override
  public void close() {
    text.close();
  }
}
