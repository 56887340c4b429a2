package io.tailtrim.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.testing.Cli;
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
    "jdbc:oracle:thin:u/\"hun ter@2\"@db:1521/a, jdbc:oracle:thin:u/\"***\"@db:1521/a",
    "jdbc:bigquery://db:443;ProjectId=p;OAuthPvtKey=hunter2;, jdbc:bigquery://db:443;ProjectId=p;OAuthPvtKey=***;",
    "jdbc:snowflake://db/?user=u&passcode=123456&db=a, jdbc:snowflake://db/?user=u&passcode=***&db=a",
    "jdbc:db2://db:1/a:unheardOf=hunter2;user=u;, jdbc:db2://db:1/a:unheardOf=***;user=u;",
    "'jdbc:teradata://db/USER=u,LOGDATA=hunter2', 'jdbc:teradata://db/USER=u,LOGDATA=***'",
    "scheme://bucket/day=2024-01-31/a.csv?unheardOf=hunter2, scheme://bucket/day=2024-01-31/a.csv?unheardOf=***",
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
      strings = {
        "password",
        "sfPassword",
        "accessToken",
        "fs.s3a.secret.key",
        "pem_private_key",
        "OAuthPvtKey",
        "passcode",
        "unheardOf"
      })
  void secretOptionsAreMasked(String key) {
    assertThat(Secrets.of(Map.of(key, "hunter2", "user", "ann")).mask("ann gave hunter2"))
        .isEqualTo("ann gave ***");
  }

  @Test
  void onlyTheValuesOfKeysKnownToBeSafeAreListed() {
    Map<String, String> options = Map.of("dbtable", "visits", "fetchSize", "50", "pin", "7");
    Secrets secrets = Secrets.of(options);
    assertThat(secrets.maskValues(options))
        .isEqualTo(Map.of("dbtable", "visits", "fetchSize", "50", "pin", "***"));
    assertThat(secrets.mask("Line 7 of visits")).isEqualTo("Line 7 of visits");
  }

  @Test
  void aComplaintAboutTheCallHidesSettingsButNotPathsOrConditions() {
    Cli.line("estimate --read-optoin unheardOf=hunter2").assertRefused(2, "unheardOf=***");
    Cli.line("estimate --outcome y --treatment d --covariates x --input day=2024-01-31")
        .assertRefused(2, "day=2024-01-31");
  }

  @Test
  void aShortSecretLeavesOtherWordsWhole() {
    assertThat(Secrets.of(Map.of("password", "sa")).mask("sa is in the sample"))
        .isEqualTo("*** is in the sample");
  }
}
