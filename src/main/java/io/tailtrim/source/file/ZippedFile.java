package io.tailtrim.source.file;

import io.tailtrim.UsageException;
import io.tailtrim.result.Listing;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The one data file in a zip archive. */
public final class ZippedFile {
  static final String SIGNATURE = "PK\3\4";

  private static final Pattern HIDDEN =
      Pattern.compile("(?is)__MACOSX/.*|(.*/)?(\\.[^/]*|thumbs\\.db)");
  private static final Pattern DOCUMENTATION =
      Pattern.compile(
          "(?is)(.*/)?(read.?me|licen[cs]e|code.?book)[^/]*"
              + "|.*\\.(pdf|docx?|rtf|md|html?|log|do|r|py|sas|sps|sas7bcat)");

  private ZippedFile() {}

  /** The data file's name, if the file is a zip archive and not an office document. */
  public static Optional<String> nameIn(Storage storage, DataFile file) throws IOException {
    try (InputStream in = storage.openAt(file, 0)) {
      if (!SIGNATURE.equals(FileFormat.latin1(in.readNBytes(SIGNATURE.length())))) {
        return Optional.empty();
      }
    }
    try (ZipArchive archive = new ZipArchive(FileContent.asStored(storage, file))) {
      return archive.has("[Content_Types].xml") || archive.has("mimetype")
          ? Optional.empty()
          : Optional.of(choose(archive, file));
    }
  }

  /** The content of the file that {@link #nameIn} names. */
  static InputStream open(Storage storage, DataFile file) throws IOException {
    ZipArchive archive = new ZipArchive(FileContent.asStored(storage, file));
    try {
      return new BufferedInputStream(archive.read(choose(archive, file))) {
        @Override
        public void close() throws IOException {
          try (archive) {
            super.close();
          }
        }
      };
    } catch (IOException | RuntimeException e) {
      archive.close();
      throw e;
    }
  }

  private static String choose(ZipArchive archive, DataFile file) {
    List<String> shown =
        archive.names().stream().filter(HIDDEN.asMatchPredicate().negate()).toList();
    List<String> data =
        shown.size() == 1
            ? shown
            : shown.stream().filter(DOCUMENTATION.asMatchPredicate().negate()).toList();
    if (data.isEmpty()) {
      throw new UsageException(file.name() + " is a zip archive with no data file. Check --input.");
    } else if (data.size() > 1) {
      throw new UsageException(
          "%s is a zip archive of %d data files: %s. Unpack it, and give one of them or their folder as --input."
              .formatted(file.name(), data.size(), Listing.quoted(data)));
    }
    return data.get(0);
  }
}
