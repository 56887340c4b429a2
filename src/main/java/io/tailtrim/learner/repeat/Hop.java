package io.tailtrim.learner.repeat;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One shuffle on the keys' way to their buckets, or back to their partitions. If every task wrote
 * to every other, the packets would grow as the square of the rows. So a task writes to at most
 * {@link #FAN_OUT} others, each of which stands for a range of destinations and passes the keys on
 * within it.
 *
 * @param outward whether the destinations are buckets, and not partitions
 * @param destinations how many there are, which is also how many tasks receive this shuffle
 * @param range how many destinations each receiving task stands for
 */
public record Hop(boolean outward, int destinations, int range) implements Serializable {
  private static final int FAN_OUT = 64;
  private static final int PACKET_KEYS = 8_192;

  /** A packet, and the task that receives it. */
  public record Addressed(int task, Packet packet) {}

  /** All the hops, in order. */
  public static List<Hop> route(boolean outward, int destinations) {
    List<Hop> hops = new ArrayList<>(List.of(new Hop(outward, destinations, 1)));
    for (long range = FAN_OUT; range < destinations; range *= FAN_OUT) {
      hops.add(0, new Hop(outward, destinations, (int) range));
    }
    return hops;
  }

  /**
   * Deals what one task has into new packets. It is lazy, and holds one packet for each receiver.
   */
  public Stream<Addressed> deal(int sender, Stream<Packet> packets) {
    Dealer dealer = new Dealer(this, sender);
    return Stream.concat(packets.flatMap(dealer::deal), Stream.of(dealer).flatMap(Dealer::rest));
  }

  private int destination(Packet packet, int k) {
    return outward
        ? (int) (((packet.keys()[k] >>> 32) * destinations) >>> 31)
        : packet.partitions()[k];
  }

  private static final class Dealer {
    private final Hop hop;
    private final int sender;
    private final Packet.Builder[] byRange;

    Dealer(Hop hop, int sender) {
      this.hop = hop;
      this.sender = sender;
      byRange = new Packet.Builder[(hop.destinations - 1) / hop.range + 1];
    }

    Stream<Addressed> deal(Packet packet) {
      Stream.Builder<Addressed> full = Stream.builder();
      for (int k = 0; k < packet.size(); k++) {
        int at = hop.destination(packet, k) / hop.range;
        if (byRange[at] == null) {
          byRange[at] = new Packet.Builder(PACKET_KEYS);
        }
        byRange[at].add(packet.keys()[k], packet.partitions()[k], packet.values()[k]);
        if (byRange[at].size() == PACKET_KEYS) {
          full.add(take(at));
        }
      }
      return full.build();
    }

    Stream<Addressed> rest() {
      return IntStream.range(0, byRange.length)
          .filter(at -> byRange[at] != null && byRange[at].size() > 0)
          .mapToObj(this::take);
    }

    /** The senders share out the tasks of a range among them. */
    private Addressed take(int at) {
      int first = at * hop.range;
      return new Addressed(
          first + sender % Math.min(hop.range, hop.destinations - first), byRange[at].take());
    }
  }
}
