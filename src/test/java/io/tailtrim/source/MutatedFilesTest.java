package io.tailtrim.source;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.tailtrim.DataException;
import io.tailtrim.UsageException;
import io.tailtrim.source.file.DataFile;
import io.tailtrim.source.file.FileContent;
import io.tailtrim.source.file.Storage;
import io.tailtrim.source.spss.SpssDictionary;
import io.tailtrim.source.stata.StataDictionary;
import io.tailtrim.source.stored.RecordCursor;
import io.tailtrim.source.stored.StoredFile;
import io.tailtrim.source.stored.TextDecoder;
import io.tailtrim.source.stored.Variable;
import io.tailtrim.source.xport.TransportDictionary;
import io.tailtrim.testing.TestSpark;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A changed or shortened file is read or refused. Nothing else happens, and little is allocated.
 */
class MutatedFilesTest {
  private static final int MUTANTS = Integer.getInteger("mutants", 400);
  private static final long MOST_ALLOCATED_BYTES = 100 << 20;
  private static final byte[] EXTREMES = {0, 1, 0x7F, (byte) 0x80, (byte) 0xFF};
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private final Storage storage = Storage.of(TestSpark.session(), Map.of());

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "haven-8.dta", "pandas-114-big.dta", "pandas-117-little.dta", "pandas-118-big.dta",
        "pandas-119-little.dta", "haven-none.sav", "haven-byte.sav", "haven-zsav.sav",
        "haven.sas7bdat", "pyreadstat-8.xpt"
      })
  void noMutantCrashesOrPassesForAWholeFile(String name) throws IOException {
    checkMutants(name, Packages.bytes(name));
  }

  @ParameterizedTest
  @EnumSource(SasWriter.Storing.class)
  void noMutantOfAnyKindOfSasPageDoes(SasWriter.Storing storing) throws IOException {
    checkMutants(storing + ".sas7bdat", SasFilesTest.trial(4, false, storing).bytes());
  }

  private void checkMutants(String name, byte[] whole) throws IOException {
    List<String> rows = read(name, whole).orElseThrow();
    Random random = new Random(name.hashCode());
    int refused = 0;
    for (int i = 0; i < MUTANTS; i++) {
      byte[] mutant = mutate(whole, random);
      long before = THREADS.getCurrentThreadAllocatedBytes();
      refused += read(name, mutant).isEmpty() ? 1 : 0;
      assertThat(THREADS.getCurrentThreadAllocatedBytes() - before)
          .as("mutant %d", i)
          .isLessThan(MOST_ALLOCATED_BYTES);
      if (i % 4 == 0) {
        int length = whole.length - 1 - random.nextInt(i % 8 == 0 ? whole.length - 1 : 300);
        assertThat(read(name, Arrays.copyOf(whole, length)).orElse(rows))
            .as("cut to %d bytes", length)
            .isEqualTo(rows);
      }
    }
    assertThat(refused).isBetween(1, MUTANTS - 1);
  }

  /** Most bytes are padding, so changes go beside those that are not. */
  private static byte[] mutate(byte[] whole, Random random) {
    int[] used = IntStream.range(0, whole.length).filter(i -> whole[i] != 0).toArray();
    byte[] mutant = whole.clone();
    int from = Math.max(0, used[random.nextInt(used.length)] + random.nextInt(7) - 3);
    for (int i = from; i < Math.min(whole.length, from + 1 + random.nextInt(4)); i++) {
      mutant[i] =
          random.nextBoolean()
              ? EXTREMES[random.nextInt(EXTREMES.length)]
              : (byte) random.nextInt();
    }
    return mutant;
  }

  /** Every value, or empty for a refusal. */
  private Optional<List<String>> read(String name, byte[] bytes) throws IOException {
    Path path = Files.write(folder.resolve(name), bytes);
    StoredFile.Format format =
        name.endsWith(".dta")
            ? StataDictionary::read
            : name.endsWith(".sav") ? SpssDictionary::read : TransportDictionary::readEither;
    DataFile file = new DataFile(path.toUri(), name, bytes.length, 0, List.of());
    try {
      StoredFile stored = format.read(FileContent.of(storage, file), new TextDecoder(null));
      int[] all = IntStream.range(0, stored.variables().size()).toArray();
      List<String> values = new ArrayList<>();
      try (RecordCursor records = stored.open(0, 1, all)) {
        while (records.next()) {
          for (int i : all) {
            boolean text = stored.variables().get(i).type() == Variable.Type.TEXT;
            values.add(text ? records.text(i).strip() : String.valueOf(records.number(i)));
          }
        }
      }
      return Optional.of(values);
    } catch (DataException | UsageException refusal) {
      assertThat(refusal).hasMessageContaining(name);
      return Optional.empty();
    }
  }
}
