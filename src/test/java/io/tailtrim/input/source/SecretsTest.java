package io.tailtrim.input.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SecretsTest {
  @ParameterizedTest
  @CsvSource({
    "jdbc:postgresql://db/a?user=u&password=hunter2&ssl=true, jdbc:postgresql://db/a?user=u&password=***&ssl=true",
    "jdbc:mysql://u:hunter2@db:3306/a, jdbc:mysql://u:***@db:3306/a",
    "jdbc:sqlserver://db;password={hun;ter2};user=u, jdbc:sqlserver://db;password=***;user=u",
    "jdbc:h2:mem:a;PASSWORD=hun ter&2;USER=u, jdbc:h2:mem:a;PASSWORD=***;USER=u",
    "jdbc:oracle:thin:u/hunter2@db:1521/a, jdbc:oracle:thin:u/***@db:1521/a",
    "scheme://key:hun/ter2@bucket/a.csv?sig=abc%2Fdef, scheme://key:***@bucket/a.csv?sig=***",
    "scheme://container@account:8020/a@b.csv, scheme://container@account:8020/a@b.csv"
  })
  void secretsInUrlsAreMasked(String url, String masked) {
    assertThat(Secrets.of(Map.of(), null, url).mask(url)).isEqualTo(masked);
    assertThat(Secrets.of(Map.of("url", url)).mask("No driver for " + url))
        .isEqualTo("No driver for " + masked);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"password", "sfPassword", "accessToken", "fs.s3a.secret.key", "pem_private_key"})
  void secretOptionsAreMasked(String key) {
    assertThat(Secrets.of(Map.of(key, "hunter2", "user", "ann")).mask("ann gave hunter2"))
        .isEqualTo("ann gave ***");
  }

  @Test
  void aShortSecretLeavesOtherWordsWhole() {
    assertThat(Secrets.of(Map.of("password", "sa")).mask("sa is in the sample"))
        .isEqualTo("*** is in the sample");
  }
}
