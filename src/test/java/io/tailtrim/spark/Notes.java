package io.tailtrim.spark;

import io.tailtrim.input.Design;
import io.tailtrim.source.FrameTable;
import io.tailtrim.testing.Visits;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Keeps the notes of a run. */
public final class Notes implements Progress {
  public final List<String> heard = new ArrayList<>();

  /** Reads a frame of {@link Visits}, and returns the number of its rows. */
  public int rowsRead(Dataset<Row> frame) {
    Design design = Design.of(FrameTable.of(frame), Visits.study().build().settings());
    List<Integer> sizes =
        Loader.read(design, this, chunks -> Jobs.collect(chunks.map(c -> c.block.size()), this));
    return sizes.stream().reduce(0, Integer::sum);
  }

  @Override
  public void stage(String name) {}

  @Override
  public void advance(long done, long total) {}

  @Override
  public void note(String message) {
    heard.add(message);
  }
}
