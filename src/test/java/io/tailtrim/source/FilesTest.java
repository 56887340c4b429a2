package io.tailtrim.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailtrim.DataException;
import io.tailtrim.UsageException;
import io.tailtrim.testing.TestSpark;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FilesTest {
  @TempDir Path folder;

  @Test
  void filesOfAFolderAreMatchedByName() throws IOException {
    write("a.csv", "x,z\n1,2\n");
    write("b.csv", "\ufeffZ,x\n4,3\n");
    write("c.csv", "x,z\n");
    write("_SUCCESS", "done");
    assertThat(Read.of(folder).rows("x", "z"))
        .containsExactly(List.of(1.0, 2.0), List.of(3.0, 4.0));
    assertThat(Read.of(folder).provenance().files()).isEqualTo(3);

    write("d.csv", "x,w\n5,6\n");
    assertThatThrownBy(() -> Read.of(folder).rows("x", "z"))
        .hasMessageContaining("d.csv does not have exactly one column \"z\"");
  }

  @Test
  void filesInDifferentEncodingsAreRefused() throws IOException {
    Files.writeString(folder.resolve("a.csv"), "x,city\n1,Zürich\n", StandardCharsets.ISO_8859_1);
    write("b.csv", "x,city\n2,Zürich\n");
    assertThatThrownBy(() -> Read.of(folder).column("city"))
        .hasMessageContaining("b.csv is in UTF-8 and the first file is not");
  }

  @Test
  void partitionFoldersAreColumns() throws IOException {
    write("site=a%2Fb/p.csv", "x,z\n1,2\n");
    write("site=__HIVE_DEFAULT_PARTITION__/p.csv", "x,z\n3,4\n");
    assertThat(Read.of(folder).column("site")).containsExactlyInAnyOrder("a/b", null);
  }

  @Test
  void aPathThatExistsIsNoGlob() throws IOException {
    write("my data 1.csv", "x,z\n1,0\n");
    write("my data 2.csv", "x,z\n2,0\n");
    assertThat(Read.of(folder + "/my data [12].csv").column("x")).containsExactly(1.0, 2.0);
    assertThat(Read.of(write("my data [12].csv", "x,z\n3,0\n")).column("x")).containsExactly(3.0);
    assertThat(Read.of(write("at 12:30 100%.csv", "x,z\n4,0\n")).column("x")).containsExactly(4.0);
    assertThat(Read.of(write("in [12] {a}.json", "{\"x\":5}\n")).column("x")).containsExactly(5.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc"})
  void typedFilesWithOtherColumnsAreMatchedByName(String format) {
    TestSpark.session().sql("select 1 x, 2 z").write().format(format).save(folder + "/a");
    TestSpark.session().sql("select 5 w, 4 z, 3 x").write().format(format).save(folder + "/b");
    assertThat(Read.of(folder).rows("x", "z", "w"))
        .containsExactlyInAnyOrder(Arrays.asList(1, 2, null), Arrays.asList(3, 4, 5));
  }

  @Test
  void typedFilesThatDisagreeOnATypeAreRefused() {
    TestSpark.session().sql("select 1 x").write().parquet(folder + "/a");
    TestSpark.session().sql("select 'one' x").write().parquet(folder + "/b");
    assertThatThrownBy(() -> Read.of(folder).column("x"))
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll("\"x\"", "a/part-", "b/part-");
  }

  /** Each start is the signature from the format's specification, in hexadecimal. */
  @ParameterizedTest
  @CsvSource({
    "d0cf11e0a1b11ae1, Excel, CSV UTF-8",
    "6e020100, Stata, export delimited",
    "000000000000000000000000c2ea8163, SAS catalog, .sas7bdat",
    "89504e470d0a1a0a00, not CSV, Export"
  })
  void otherProgramsFilesSayWhatToExport(String start, String program, String remedy)
      throws IOException {
    Path file = Files.write(folder.resolve("data.csv"), HexFormat.of().parseHex(start));
    assertThatThrownBy(() -> Read.of(file).table())
        .isInstanceOf(UsageException.class)
        .hasMessageContainingAll(program, remedy);
  }

  @Test
  void aMissingPathIsAWrongCall() {
    assertThatThrownBy(() -> Read.of(folder + "/none*.csv").table())
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("none*.csv");
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }
}
