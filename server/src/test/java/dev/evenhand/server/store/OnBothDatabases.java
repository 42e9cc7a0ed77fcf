package dev.evenhand.server.store;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** A test that runs once on H2 and once on PostgreSQL, each time on a new room. */
@ParameterizedClass
@EnumSource(Backend.class)
abstract class OnBothDatabases {
  @Parameter Backend backend;
  @TempDir Path temp;

  final Faults faults = new Faults();
  StoreSettings settings;
  Path out;

  @BeforeEach
  void nameANewRoom() {
    settings = backend.settings(temp.resolve("the data")).dataSource(faults);
    out = temp.resolve("export");
  }
}
