package io.tailtrim.deploy;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.Handle;
import org.apache.xbean.asm9.tree.AbstractInsnNode;
import org.apache.xbean.asm9.tree.ClassNode;
import org.apache.xbean.asm9.tree.FieldInsnNode;
import org.apache.xbean.asm9.tree.InvokeDynamicInsnNode;
import org.apache.xbean.asm9.tree.MethodInsnNode;
import org.apache.xbean.asm9.tree.MethodNode;
import org.apache.xbean.asm9.tree.TypeInsnNode;

/** Reads byte code to find what a class needs and a folder of jars does not offer. */
final class Linkage implements AutoCloseable {
  private final URLClassLoader loader;
  private final Map<String, Optional<ClassNode>> classes = new HashMap<>();

  Linkage(Path own, Path jars) throws IOException {
    List<URL> urls = new ArrayList<>(List.of(own.toUri().toURL()));
    try (Stream<Path> files = Files.list(jars)) {
      for (Path jar : files.toList()) {
        urls.add(jar.toUri().toURL());
      }
    }
    loader = new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
  }

  Stream<String> faults(String name) {
    ClassNode type = read(name).orElseThrow();
    Stream<String> references =
        type.methods.stream()
            .flatMap(method -> Arrays.stream(method.instructions.toArray()))
            .flatMap(this::unresolved);
    return Stream.of(references, parents(type).flatMap(this::absent), unimplemented(type))
        .flatMap(faults -> faults)
        .distinct()
        .map(fault -> name + " needs " + fault);
  }

  private Stream<String> unresolved(AbstractInsnNode instruction) {
    if (instruction instanceof MethodInsnNode call) {
      return Stream.concat(absent(call.owner, call.name, call.desc), ofAnotherKind(call));
    } else if (instruction instanceof FieldInsnNode field) {
      return absent(field.owner, field.name, field.desc);
    } else if (instruction instanceof TypeInsnNode type) {
      return absent(type.desc);
    } else if (instruction instanceof InvokeDynamicInsnNode lambda) {
      return Arrays.stream(lambda.bsmArgs)
          .filter(Handle.class::isInstance)
          .map(Handle.class::cast)
          .flatMap(handle -> absent(handle.getOwner(), handle.getName(), handle.getDesc()));
    }
    return Stream.empty();
  }

  private Stream<String> absent(String type) {
    return type.startsWith("[") || read(type).isPresent() ? Stream.empty() : Stream.of(type);
  }

  private Stream<String> absent(String owner, String name, String descriptor) {
    if (owner.startsWith("[") || owner.startsWith("java/")) {
      return Stream.empty();
    }
    Stream<ClassNode> owners = name.equals("<init>") ? read(owner).stream() : lineage(owner);
    boolean found =
        owners.anyMatch(
            type ->
                type.methods.stream()
                        .anyMatch(m -> m.name.equals(name) && m.desc.equals(descriptor))
                    || type.fields.stream()
                        .anyMatch(f -> f.name.equals(name) && f.desc.equals(descriptor)));
    return found ? Stream.empty() : Stream.of(owner + "." + name + descriptor);
  }

  /** A call compiled against a class fails on an interface of the same name, and the reverse. */
  private Stream<String> ofAnotherKind(MethodInsnNode call) {
    return read(call.owner).stream()
        .filter(owner -> Modifier.isInterface(owner.access) != call.itf)
        .map(owner -> owner.name + " to be " + (call.itf ? "an interface" : "a class"));
  }

  private Stream<String> unimplemented(ClassNode type) {
    if (Modifier.isAbstract(type.access)) {
      return Stream.empty();
    }
    List<MethodNode> methods = lineage(type.name).flatMap(owner -> owner.methods.stream()).toList();
    List<String> implemented =
        methods.stream()
            .filter(m -> !Modifier.isAbstract(m.access))
            .map(m -> m.name + m.desc)
            .toList();
    return methods.stream()
        .map(m -> m.name + m.desc)
        .filter(method -> !implemented.contains(method))
        .map(method -> "to implement " + method);
  }

  private Stream<ClassNode> lineage(String name) {
    return read(name).stream()
        .flatMap(type -> Stream.concat(Stream.of(type), parents(type).flatMap(this::lineage)));
  }

  private static Stream<String> parents(ClassNode type) {
    return Stream.concat(Stream.ofNullable(type.superName), type.interfaces.stream());
  }

  private Optional<ClassNode> read(String name) {
    return classes.computeIfAbsent(name, this::parse);
  }

  private Optional<ClassNode> parse(String name) {
    try (InputStream bytes = loader.getResourceAsStream(name + ".class")) {
      if (bytes == null) {
        return Optional.empty();
      }
      ClassNode type = new ClassNode();
      new ClassReader(bytes)
          .accept(type, name.startsWith("io/tailtrim/") ? 0 : ClassReader.SKIP_CODE);
      return Optional.of(type);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    loader.close();
  }
}
