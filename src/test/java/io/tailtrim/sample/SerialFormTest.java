package io.tailtrim.sample;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.Serializable;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class SerialFormTest {
  private static final class Sent implements Serializable {}

  private final byte[] bytes = SerialForm.write(new Sent());

  @Test
  void aClassThatIsAbsentIsNamed() {
    byte[] renamed = new String(bytes, ISO_8859_1).replace("$Sent", "$Lost").getBytes(ISO_8859_1);

    assertThatThrownBy(() -> SerialForm.read(renamed))
        .hasMessageContainingAll("$Lost", "same jars");
  }

  @Test
  void aClassOfAnotherFormMeansAnotherVersion() {
    // The class's version number follows its name.
    bytes[new String(bytes, ISO_8859_1).indexOf("$Sent") + "$Sent".length()] ^= 1;

    assertThatThrownBy(() -> SerialForm.read(bytes)).hasMessageContainingAll("$Sent", "versions");
  }

  @Test
  void damagedBytesAreNotBlamedOnVersions() {
    assertThatThrownBy(() -> SerialForm.read(Arrays.copyOf(bytes, bytes.length - 3)))
        .hasMessageContaining("could not be read")
        .hasMessageNotContaining("versions");
  }
}
