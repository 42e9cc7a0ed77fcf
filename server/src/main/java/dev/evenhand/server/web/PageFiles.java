package dev.evenhand.server.web;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The page's files on the class path, by URL path. Each is read once, when first asked for. */
final class PageFiles {
  /** The version is that of the WebJar in the root pom. */
  private static final String LIBRARY =
      "META-INF/resources/webjars/protobufjs/7.5.4/dist/protobuf.min.js";

  private static final Pattern OWN =
      Pattern.compile("/(icon\\.svg|css/[a-z-]+\\.css|(lib|ui)/[a-z-]+\\.js)");
  private static final Pattern SCHEMA = Pattern.compile("/proto/(game|log|wire|receipt)\\.proto");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html",
          "js", "text/javascript",
          "css", "text/css",
          "svg", "image/svg+xml",
          "proto", "text/plain");

  record File(String type, ByteString content) {}

  private final Map<String, File> read = new ConcurrentHashMap<>();

  @Nullable File at(String path) {
    String resource = resourceAt(path);
    return resource == null ? null : read.computeIfAbsent(resource, PageFiles::load);
  }

  private static @Nullable String resourceAt(String path) {
    if (path.equals("/")) {
      return "web/index.html";
    } else if (path.equals("/vendor/protobuf.js")) {
      return LIBRARY;
    } else if (SCHEMA.matcher(path).matches()) {
      return "evenhand/v1" + path.substring(path.lastIndexOf('/'));
    }
    return OWN.matcher(path).matches() ? "web" + path : null;
  }

  private static @Nullable File load(String resource) {
    String type = TYPES.get(resource.substring(resource.lastIndexOf('.') + 1));
    try (InputStream in = PageFiles.class.getResourceAsStream("/" + resource)) {
      return in == null
          ? null
          : new File(Objects.requireNonNull(type) + "; charset=utf-8", ByteString.readFrom(in));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
