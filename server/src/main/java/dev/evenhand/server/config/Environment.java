package dev.evenhand.server.config;

import dev.evenhand.core.text.UnusableInputException;
import dev.evenhand.server.form.Spelling;
import dev.evenhand.server.form.Value;
import dev.evenhand.server.form.Values;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads the EVENHAND_ variables. An empty one counts as not set. */
final class Environment {
  static final String CONFIG = "EVENHAND_CONFIG";

  /** Read by other parts of Evenhand. */
  private static final Set<String> OTHERS =
      Set.of(CONFIG, "EVENHAND_DEBUG", "EVENHAND_OUTSIDE_DATA", "EVENHAND_TOKEN");

  /** What Kubernetes adds for a service whose name starts with "evenhand". */
  private static final Pattern SERVICE_LINK =
      Pattern.compile("\\w+_(SERVICE_(HOST|PORT)|PORT_\\d+_TCP)\\w*=.*|\\w+_PORT=tcp://.*");

  private static final Map<String, Setting> SETTINGS =
      new TreeMap<>(
          Arrays.stream(Setting.values()).collect(Collectors.toMap(Setting::variable, s -> s)));

  private Environment() {}

  static void read(Map<String, String> variables, Values settings) {
    new TreeMap<>(variables).forEach((name, text) -> read(name, text.strip(), settings));
  }

  private static void read(String name, String text, Values settings) {
    if (!name.startsWith(Setting.PREFIX)
        || OTHERS.contains(name)
        || SERVICE_LINK.matcher(name + "=" + text).matches()) {
      return;
    }
    Setting setting = SETTINGS.get(name);
    if (setting == null) {
      String rule = "a setting's variable is EVENHAND_SECTION_KEY, as in EVENHAND_LISTEN_PORT";
      throw new UnusableInputException(
          "unknown environment variable "
              + name
              + "; "
              + Spelling.suggest(name, SETTINGS.keySet(), rule));
    }
    if (!text.isEmpty()) {
      settings.put("", setting.key(), new Value(name, text, Path.of("")));
    }
  }
}
