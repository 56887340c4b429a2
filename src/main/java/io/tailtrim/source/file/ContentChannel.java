package io.tailtrim.source.file;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.LinkedHashMap;
import java.util.Map;

/** Random access to content. It keeps a few pages, since a zip is searched backwards bytewise. */
final class ContentChannel implements SeekableByteChannel {
  private static final int PAGE_BYTES = 1 << 16;
  private static final int KEPT_PAGES = 8;

  private final FileContent content;
  private final Map<Long, byte[]> pages = new LinkedHashMap<>();
  private InputStream stream;
  private long streamPage;
  private long position;
  private long allowance = Long.MAX_VALUE;
  private boolean open = true;

  ContentChannel(FileContent content) {
    this.content = content;
  }

  /** Bounds the bytes that may be read from now on. */
  void allow(long bytes) {
    allowance = bytes;
  }

  @Override
  public int read(ByteBuffer target) throws IOException {
    if (position < 0 || position >= content.size()) {
      return -1;
    }
    byte[] page = page(position / PAGE_BYTES);
    int from = (int) (position % PAGE_BYTES);
    int count = Math.min(target.remaining(), page.length - from);
    allowance -= count;
    if (count < 0 || (count == 0 && target.hasRemaining())) {
      throw new EOFException("it is shorter than when it was listed");
    } else if (allowance < 0) {
      throw content.damaged("its list of contents is too long to be that of a data file");
    }
    target.put(page, from, count);
    position += count;
    return count;
  }

  private byte[] page(long number) throws IOException {
    byte[] page = pages.get(number);
    if (page == null) {
      if (stream == null || streamPage != number) {
        closeStream();
        stream = content.openAt(number * PAGE_BYTES);
      }
      page = stream.readNBytes(PAGE_BYTES);
      streamPage = number + 1;
      if (pages.size() == KEPT_PAGES) {
        pages.remove(pages.keySet().iterator().next());
      }
      pages.put(number, page);
    }
    return page;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public SeekableByteChannel position(long newPosition) {
    position = newPosition;
    return this;
  }

  @Override
  public long size() {
    return content.size();
  }

  @Override
  public int write(ByteBuffer source) {
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long size) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public void close() throws IOException {
    open = false;
    closeStream();
  }

  private void closeStream() throws IOException {
    if (stream != null) {
      stream.close();
      stream = null;
    }
  }
}
