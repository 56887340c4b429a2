package io.tailtrim.source.excel;

import io.tailtrim.DataException;
import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.file.FileContent;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.io.input.ProxyInputStream;

/** One XML file of a workbook, read in bounded memory and without entities. */
final class XmlPart implements Closeable {
  /** Excel allows a cell 32,767 characters. */
  private static final int LONGEST_TEXT = 1 << 20;

  private static final int DEEPEST = 64;
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final FileContent content;
  private final InputStream in;
  private final XMLStreamReader xml;
  private long bytesOfEvent;
  private int depth;

  XmlPart(FileContent content, InputStream part) throws IOException {
    this.content = content;
    // The parser holds a whole tag or comment at once, however long it is.
    in =
        new ProxyInputStream(part) {
          @Override
          protected void afterRead(int count) {
            bytesOfEvent += count;
            if (bytesOfEvent > LONGEST_TEXT) {
              throw tooLong();
            }
          }
        };
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // Newer Javas count each &amp; of a document towards these limits.
    factory.setProperty("http://www.oracle.com/xml/jaxp/properties/totalEntitySizeLimit", "0");
    factory.setProperty("http://www.oracle.com/xml/jaxp/properties/maxGeneralEntitySizeLimit", "0");
    try {
      xml = factory.createXMLStreamReader(in);
    } catch (XMLStreamException e) {
      in.close();
      throw malformed(e);
    }
  }

  int depth() {
    return depth;
  }

  /** Moves to the next element within the one at that depth, which is 0 for the document. */
  boolean nextWithin(int parentDepth) {
    while (depth >= parentDepth && xml.getEventType() != XMLStreamConstants.END_DOCUMENT) {
      if (advance() == XMLStreamConstants.START_ELEMENT) {
        return true;
      }
    }
    return false;
  }

  String name() {
    return xml.getLocalName();
  }

  /** The value of an attribute in any namespace, or an empty text if it is absent. */
  String attribute(String name) {
    String value = xml.getAttributeValue(null, name);
    return value == null ? "" : value;
  }

  boolean isSet(String attribute) {
    return attribute(attribute).equals("1") || attribute(attribute).equals("true");
  }

  /** Reads to the end of the current element. */
  String text() {
    StringBuilder text = new StringBuilder();
    for (int own = depth; depth >= own; ) {
      advance();
      if (xml.isCharacters() && text.append(xml.getText()).length() > LONGEST_TEXT) {
        throw tooLong();
      }
    }
    return text.toString();
  }

  /** The text of the current string element, without its formatting and its phonetic guides. */
  String richText() {
    StringBuilder text = new StringBuilder();
    for (int own = depth; nextWithin(own); ) {
      if (name().equals("rPh")) {
        text();
      } else if (name().equals("t") && text.append(text()).length() > LONGEST_TEXT) {
        throw tooLong();
      }
    }
    return ESCAPE
        .matcher(text)
        .replaceAll(
            code ->
                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))))
        .strip();
  }

  private int advance() {
    bytesOfEvent = 0;
    try {
      int event = xml.next();
      depth += xml.isStartElement() ? 1 : xml.isEndElement() ? -1 : 0;
      if (depth > DEEPEST) {
        throw content.damaged("its elements are nested too deeply");
      }
      return event;
    } catch (XMLStreamException e) {
      throw malformed(e);
    }
  }

  private DataException malformed(XMLStreamException failure) {
    return content.damaged(
        failure.getNestedException() == null
            ? "a part of it is not well-formed XML"
            : SourceFailures.reason(failure.getNestedException()));
  }

  private DataException tooLong() {
    return content.damaged("it holds a text far longer than Excel allows");
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
