package io.tailtrim.output;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Who holds a lock, written so that a retry on the same machine can see at once that the holder is
 * gone: the machine, the process, this copy of the class, and the attempt.
 */
final class LockHolder {
  private static final String MACHINE = machine();
  private static final String COPY = token(UUID.randomUUID());
  private static final Set<String> LIVE = ConcurrentHashMap.newKeySet();

  private final String name =
      MACHINE + "-" + ProcessHandle.current().pid() + "-" + COPY + "-" + token(UUID.randomUUID());

  private LockHolder() {}

  static LockHolder start() {
    LockHolder holder = new LockHolder();
    LIVE.add(holder.name);
    return holder;
  }

  void end() {
    LIVE.remove(name);
  }

  /** Whether the holder of this name is known to be gone, which it never is on another machine. */
  static boolean hasEnded(String name) {
    String[] parts = name.split("-", -1);
    if (parts.length != 4 || !parts[0].equals(MACHINE) || !parts[1].matches("\\d{1,18}")) {
      return false;
    }
    return parts[2].equals(COPY)
        ? !LIVE.contains(name)
        : ProcessHandle.of(Long.parseLong(parts[1])).isEmpty();
  }

  /** Process ids compare only within one boot and one container, which Linux alone names. */
  private static String machine() {
    try {
      String scope =
          Files.readString(Path.of("/proc/sys/kernel/random/boot_id"))
              + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"));
      return token(UUID.nameUUIDFromBytes(scope.getBytes(StandardCharsets.UTF_8)));
    } catch (IOException notLinux) {
      return token(UUID.randomUUID());
    }
  }

  private static String token(UUID id) {
    return Long.toUnsignedString(id.getLeastSignificantBits(), Character.MAX_RADIX);
  }

  @Override
  public String toString() {
    return name;
  }
}
