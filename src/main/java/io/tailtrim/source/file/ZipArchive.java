package io.tailtrim.source.file;

import io.tailtrim.DataException;
import io.tailtrim.source.SourceFailures;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** A zip archive on any file system, whose entries are held to their stated sizes and checksums. */
public final class ZipArchive implements Closeable {
  private static final long DIRECTORY_BYTES = 4 << 20;

  private final FileContent content;
  private final ZipFile zip;
  private final Map<String, ZipArchiveEntry> entries = new LinkedHashMap<>();

  public ZipArchive(FileContent content) throws IOException {
    this.content = content;
    ContentChannel channel = new ContentChannel(content);
    channel.allow(DIRECTORY_BYTES);
    try {
      zip = new ZipFile(channel, content.file().name(), "UTF-8", true, true);
    } catch (IOException | IllegalArgumentException e) {
      channel.close();
      throw content.damaged(
          "its list of contents cannot be read (" + SourceFailures.reason(e) + ")");
    }
    channel.allow(Long.MAX_VALUE);
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      if (!entry.isDirectory() && entries.put(key(entry.getName()), entry) != null) {
        zip.close();
        throw content.damaged("it holds " + SourceFailures.quote(entry.getName()) + " twice");
      }
    }
  }

  private static String key(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  public List<String> names() {
    return entries.values().stream().map(ZipArchiveEntry::getName).toList();
  }

  public boolean has(String name) {
    return entries.containsKey(key(name));
  }

  public InputStream read(String name) throws IOException {
    ZipArchiveEntry entry = entries.get(key(name));
    if (entry == null) {
      throw content.damaged("its part " + SourceFailures.quote(name) + " is absent");
    } else if (!zip.canReadEntryData(entry)) {
      throw new DataException(
          content.file().name()
              + " is encrypted, or compressed in an unusual way. Unpack it, and give that as --input.");
    }
    content.checkExpansion(Math.min(entry.getCompressedSize(), content.size()), entry.getSize());
    try {
      return new Verified(zip.getInputStream(entry), entry);
    } catch (IOException | IllegalArgumentException e) {
      throw content.damaged(SourceFailures.reason(e));
    }
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }

  private final class Verified extends CheckedInputStream {
    private final ZipArchiveEntry entry;
    private long count;

    Verified(InputStream in, ZipArchiveEntry entry) {
      super(in, new CRC32());
      this.entry = entry;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
      int read = super.read(bytes, from, length);
      count += Math.max(0, read);
      if (count > entry.getSize() || (read < 0 && count < entry.getSize())) {
        throw content.damaged(
            SourceFailures.quote(entry.getName()) + " has not the size that it states");
      } else if (read < 0 && getChecksum().getValue() != entry.getCrc()) {
        throw content.damaged(SourceFailures.quote(entry.getName()) + " fails its checksum");
      }
      return read;
    }
  }
}
