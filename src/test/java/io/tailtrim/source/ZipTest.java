package io.tailtrim.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailtrim.DataException;
import io.tailtrim.UsageException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ZipTest {
  private static final byte[] TRIAL = Packages.bytes("haven-trial.csv");

  @TempDir Path folder;

  private Read read(byte[] zip) throws IOException {
    return Read.of(Files.write(folder.resolve("study.zip"), zip));
  }

  @ParameterizedTest
  @CsvSource({
    "haven-trial.csv, y",
    "pandas-118-big.dta, v_note",
    "haven-zsav.sav, town",
    "haven.sas7bdat, size",
    "xlsxwriter-1900.xlsx, twice"
  })
  void theOneDataFileIsReadAsIfUnpacked(String name, String column) throws IOException {
    Read zipped =
        read(
            Packages.zip(
                Map.of(
                    "data/" + name,
                    Packages.bytes(name),
                    "README.txt",
                    TRIAL,
                    "__MACOSX/data/._" + name,
                    TRIAL)));
    assertThat(zipped.column(column)).isEqualTo(Read.of(Packages.path(name)).column(column));
    assertThat(zipped.provenance(column).notes()).anyMatch(note -> note.contains("data/" + name));
  }

  @Test
  void severalDataFilesAreNamed() throws IOException {
    assertThatThrownBy(read(Packages.zip(Map.of("a.csv", TRIAL, "b.csv", TRIAL)))::table)
        .isInstanceOf(UsageException.class)
        .hasMessageContainingAll("\"a.csv\"", "\"b.csv\"", "Unpack");
  }

  /** The offsets are those of the checksum and the size in the central directory. */
  @ParameterizedTest
  @CsvSource({"16, 1, checksum", "24, 10, size", "24, 9999, size", "24, 2000000000, would unpack"})
  void anEntryIsHeldToItsWord(int offset, int value, String symptom) throws IOException {
    byte[] zip = Packages.zip(Map.of("a.csv", TRIAL));
    ByteBuffer.wrap(zip)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(Packages.indexOf(zip, "PK\1\2") + offset, value);
    Read read = read(zip);
    assertThatThrownBy(() -> read.column("y"))
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll("study.zip", symptom);
  }

  @Test
  void aStataFileThatUnpacksEnormouslyIsRefused() throws IOException {
    Path file = folder.resolve("study.dta.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(Packages.bytes("haven-14.dta"));
      out.write(new byte[65 << 20]);
    }
    assertThatThrownBy(Read.of(file)::table)
        .isInstanceOf(DataException.class)
        .hasMessageContaining("would unpack");
  }

  @Test
  void aTruncatedArchiveIsRefused() throws IOException {
    byte[] zip = Packages.zip(Map.of("a.csv", TRIAL));
    assertThatThrownBy(read(Arrays.copyOf(zip, zip.length / 2))::table)
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll("study.zip", "incomplete");
  }
}
