package io.tailtrim.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailtrim.DataException;
import io.tailtrim.UsageException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The expected values are those that make_xpt.py gave to pyreadstat. */
class TransportFilesTest {
  private static final int CARD = 80;

  @TempDir Path folder;

  @Test
  void version8HasLongNamesLabelsAndFormats() {
    assertThat(Read.of(Packages.path("pyreadstat-8.xpt")).column("a_rather_long_name"))
        .containsExactly(0.1, 1e-60, 0.0, -1.0 / 3);
  }

  @Test
  void theBlanksAtTheEndAreNoRowsHoweverTheFileIsReached() throws IOException {
    Path file = Packages.path("pyreadstat-narrow.xpt");
    byte[] zipped = Packages.zip(Map.of("x.xpt", Files.readAllBytes(file)));
    for (Read read :
        new Read[] {Read.of(file).with("format", "xpt"), Read.inSplits(file, 16), read(zipped)}) {
      assertThat(read.column("x")).containsExactly(1.0, 2.0, 3.0, 4.0, 0.5);
    }
    assertThat(Read.of(Packages.path("pyreadstat-text.xpt")).column("s"))
        .containsExactly("ab", null, "c");
  }

  /** In IBM's form, 4110 is 1, c276a0 is -118.625, and 4100 is the missing value .A. */
  @Test
  void shortNumbersAndEveryKindOfMissingValue() throws IOException {
    byte[] bytes = Packages.bytes("pyreadstat-narrow.xpt");
    bytes[8 * CARD + 5] = 3;
    Arrays.fill(bytes, bytes.length - CARD, bytes.length, (byte) ' ');
    byte[] rows = HexFormat.of().parseHex("411000c276a04100005a00005f00002e0000000000422020");
    ByteBuffer.wrap(bytes).put(bytes.length - CARD, rows);
    assertThat(read(bytes).column("x"))
        .containsExactly(1.0, -118.625, null, null, null, null, 0.0, 32.125);
  }

  @Test
  void aFileThatIsCutShortIsRefused() {
    byte[] bytes = Packages.bytes("pyreadstat-5.xpt");
    for (int cut : new int[] {1, CARD}) {
      assertThatThrownBy(() -> read(Arrays.copyOf(bytes, bytes.length - cut)).table())
          .isInstanceOf(DataException.class)
          .hasMessageContainingAll("data.xpt", "ends in the middle");
    }
  }

  @Test
  void severalDataSetsAreRefusedWithTheirNames() {
    byte[] first = Packages.bytes("pyreadstat-5.xpt");
    byte[] second = Packages.bytes("pyreadstat-narrow.xpt");
    ByteBuffer both = ByteBuffer.allocate(first.length + second.length - 3 * CARD);
    both.put(first).put(second, 3 * CARD, second.length - 3 * CARD);
    assertThatThrownBy(() -> read(both.array()).table())
        .isInstanceOf(UsageException.class)
        .hasMessageContainingAll("2 data sets", "\"TOWNS\"", "\"DATASET\"", "PROC COPY");
  }

  @Test
  void aCportFileSaysHowToRestoreIt() {
    assertThatThrownBy(() -> read(SasWriter.ascii("**COMPRESSED** ".repeat(5))).table())
        .isInstanceOf(UsageException.class)
        .hasMessageContainingAll("PROC CPORT", "PROC CIMPORT");
  }

  private Read read(byte[] bytes) throws IOException {
    return Read.of(Files.write(folder.resolve("data.xpt"), bytes));
  }
}
