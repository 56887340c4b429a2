package io.tailtrim.frontend;

import io.tailtrim.UsageException;
import io.tailtrim.source.MissingValues;
import io.tailtrim.source.SourceOptions;
import io.tailtrim.study.Topic;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Option;

/** The options that say where the rows are and how to read them. */
@Under(Topic.SOURCE)
public final class SourceMixin {
  @Under(Topic.COMMON)
  @Option(
      names = "--input",
      paramLabel = "PATH",
      description = "A file, folder or glob of CSV, JSON, Parquet, ORC, Stata, SPSS, SAS or Excel.")
  private String input;

  @Option(
      names = "--table",
      paramLabel = "NAME",
      description = "A catalog table, in place of --input.")
  private String table;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description = "The format, or any Spark source such as jdbc or delta.")
  private String format;

  @Option(
      names = "--read-option",
      paramLabel = "KEY=VALUE",
      description = "An option for that source.")
  private Map<String, String> readOptions = new LinkedHashMap<>();

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      description = "What separates the fields of a text file.")
  private String delimiter;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "A text file's encoding, such as windows-1252.")
  private String encoding;

  @Option(names = "--decimal", paramLabel = "CHAR", description = "The decimal mark.")
  private String decimal;

  @Option(names = "--thousands", paramLabel = "CHAR", description = "The thousands separator.")
  private String thousands;

  @Option(
      names = "--skip-lines",
      paramLabel = "N",
      description = "How many lines stand above the header.")
  private Integer skipLines;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of a workbook, by its name or its number.")
  private String sheet;

  public SourceOptions options(MissingValues missing) {
    if (input == null && table == null && format == null) {
      throw new UsageException("Name the data with --input, or with --table or --format.");
    }
    return new SourceOptions(
        input,
        table,
        format,
        readOptions,
        delimiter,
        encoding,
        decimal,
        thousands,
        skipLines,
        sheet,
        missing);
  }
}
