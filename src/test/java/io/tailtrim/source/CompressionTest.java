package io.tailtrim.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailtrim.DataException;
import io.tailtrim.storage.FlakyFileSystem;
import io.tailtrim.testing.TestSpark;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.CompressorException;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompressionTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bzip2", "xz", "zstd", "lz4-framed", "snappy-framed"})
  void theContentTellsTheCodecAndACutIsNoticed(String codec)
      throws IOException, CompressorException {
    Path file = write("a.lz4", codec, "x;z\n1,5;a\n");
    assertThat(Read.of(file).column("x")).containsExactly(1.5);
    assertCutIsNoticed(file);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bzip2", "xz", "zstd", "lz4-framed"})
  void anEmptyPartHoldsNoRows(String codec) throws IOException, CompressorException {
    write("a", codec, "");
    write("b", codec, "x,z\n1,2\n");
    write("c", codec, "");
    assertThat(Read.of(folder).column("x")).containsExactly(1.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"snappy", "lz4", "deflate"})
  void hadoopsOwnCodecsAreNeverCutShortSilently(String codec) throws IOException {
    Path parts = folder.resolve("parts");
    TestSpark.session()
        .range(0, 150_000, 1, 1)
        .selectExpr("id", "1 z")
        .write()
        .option("header", true)
        .option("compression", codec)
        .csv(parts.toString());
    assertThat(Read.of(parts).frame("id").count()).isEqualTo(150_000);
    try (Stream<Path> files = Files.list(parts)) {
      assertCutIsNoticed(
          files.filter(file -> file.toString().endsWith(codec)).findAny().orElseThrow());
    }
  }

  @Test
  void everyMemberOfAGzipFileIsReadThoughNoByteIsEverAvailable() throws IOException {
    ByteArrayOutputStream members = new ByteArrayOutputStream();
    for (int i = 0; i <= 20_000; i++) {
      try (OutputStream member = new GZIPOutputStream(members)) {
        member.write((i == 0 ? "x,z\n" : i + ",1\n").getBytes(StandardCharsets.UTF_8));
      }
    }
    members.write(new byte[700]); // As on a tape.
    Path file = Files.write(folder.resolve("a.csv.gz"), members.toByteArray());
    Read read =
        Read.of("flaky:" + file).readOption("fs.flaky.impl", FlakyFileSystem.class.getName());
    assertThat(read.column("x")).hasSize(20_000);

    members.write("20001,1\n".getBytes(StandardCharsets.UTF_8));
    Files.write(file, members.toByteArray());
    assertThatThrownBy(() -> Read.of(file).column("x")).hasMessageContaining("copied whole");
  }

  private static void assertCutIsNoticed(Path file) throws IOException {
    byte[] whole = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(whole, whole.length - 5));
    assertThatThrownBy(() -> Read.of(file).column("z"))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("copied whole");
  }

  private Path write(String name, String codec, String text)
      throws IOException, CompressorException {
    Path file = folder.resolve(name);
    try (OutputStream out =
        new CompressorStreamFactory()
            .createCompressorOutputStream(codec, Files.newOutputStream(file))) {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
    return file;
  }
}
