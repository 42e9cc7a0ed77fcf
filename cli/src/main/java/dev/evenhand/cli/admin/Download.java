package dev.evenhand.cli.admin;

import dev.evenhand.core.text.UnusableInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collections;
import java.util.Comparator;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/**
 * A ZIP on its way from a server to a new file or directory, which appears whole or not at all, for
 * its owner only. A regulator does not trust the server, so nothing in the ZIP is taken on trust.
 */
final class Download implements AutoCloseable {
  private static final Pattern EXPORT_FILE =
      Pattern.compile("(shard-[0-9]{1,3}/)?(key|checkpoint|records-[0-9]{12,19}\\.pb)");

  /** Logs are mostly hashes, and shrink to about a half. */
  private static final int MAX_EXPANSION = 100;

  private final Path target;
  private final Path work;

  Download(Path destination) {
    target = destination.toAbsolutePath().normalize();
    if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
      throw new UnusableInputException(destination + " exists, and a download replaces nothing");
    }
    Path parent = Objects.requireNonNull(target.getParent());
    try {
      work = Files.createTempDirectory(Files.createDirectories(parent), ".download-");
    } catch (IOException e) {
      throw new UnusableInputException("cannot write in " + parent + " (" + e + ")", e);
    }
  }

  /** Keeps the ZIP as it is, once it has been read through. Returns its size. */
  long keep(InputStream body) throws IOException {
    Path file = receive(body);
    try (ZipFile zip = open(file)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        copy(zip, entry, OutputStream.nullOutputStream());
      }
    }
    finish(file, "rw-------");
    return Files.size(target);
  }

  /** Unpacks an export, and refuses any file that an export does not have. Returns their size. */
  long unpack(InputStream body) throws IOException {
    Path file = receive(body);
    Path draft = Files.createDirectory(work.resolve("export"));
    long room = MAX_EXPANSION * Files.size(file);
    long bytes = 0;
    try (ZipFile zip = open(file)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String name = entry.getName();
        if (!EXPORT_FILE.matcher(name).matches() || Files.exists(draft.resolve(name))) {
          throw new IOException("the server sent a file that is no part of an export: " + name);
        }
        if (entry.getSize() < 0 || entry.getSize() > room - bytes) {
          throw new IOException("the server sent a ZIP that swells as no export does");
        }
        bytes += entry.getSize();
        Path part = draft.resolve(name);
        Files.createDirectories(Objects.requireNonNull(part.getParent()));
        try (OutputStream out = Files.newOutputStream(part)) {
          copy(zip, entry, out);
        }
        sync(part);
      }
    }
    finish(draft, "rwx------");
    return bytes;
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> paths = Files.walk(work)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }

  private Path receive(InputStream body) throws IOException {
    Path file = work.resolve("received.zip");
    try (body) {
      Files.copy(body, file);
    } catch (IOException e) {
      throw new IOException("the download was cut short (" + e.getMessage() + ")", e);
    }
    sync(file);
    return file;
  }

  private static ZipFile open(Path file) throws IOException {
    try {
      return new ZipFile(file.toFile());
    } catch (ZipException e) {
      throw new IOException("what the server sent is not a whole ZIP: " + e.getMessage(), e);
    }
  }

  /** ZipFile itself holds an entry to neither its stated size nor its checksum. */
  private static void copy(ZipFile zip, ZipEntry entry, OutputStream out) throws IOException {
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
      byte[] buffer = new byte[1 << 16];
      long left = entry.getSize();
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        left -= count;
        if (left < 0) {
          break;
        }
        out.write(buffer, 0, count);
      }
      if (left != 0 || in.getChecksum().getValue() != entry.getCrc()) {
        throw new IOException(entry.getName() + " arrived damaged");
      }
    }
  }

  private void finish(Path draft, String mode) throws IOException {
    if (draft.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.setPosixFilePermissions(draft, PosixFilePermissions.fromString(mode));
    }
    Files.move(draft, target);
  }

  private static void sync(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      channel.force(true);
    }
  }
}
