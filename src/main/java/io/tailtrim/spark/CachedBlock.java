package io.tailtrim.spark;

import io.tailtrim.input.load.LoadTally;
import io.tailtrim.sample.Block;
import java.io.Serializable;

/** A cached block. A partition's last one also says what the whole partition held. */
final class CachedBlock implements Serializable {
  final Block block;

  /** The partition's {@link LoadTally} in its wire form; null before the last block. */
  final byte[] tally;

  /** Of the partition's rows up to here. */
  final long checksum;

  CachedBlock(Block block, byte[] tally, long checksum) {
    this.block = block.narrowed();
    this.tally = tally;
    this.checksum = checksum;
  }

  CachedBlock pilot() {
    return new CachedBlock(block.pilot(), tally, checksum);
  }
}
