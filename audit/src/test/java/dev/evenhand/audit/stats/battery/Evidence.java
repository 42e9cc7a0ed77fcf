package dev.evenhand.audit.stats.battery;

import dev.evenhand.core.deal.Draw;
import dev.evenhand.core.deal.VonNeumann;
import java.nio.ByteBuffer;
import java.util.function.BooleanSupplier;

/** Raw bits cut into pieces where real draws stop. */
final class Evidence {
  private Evidence() {}

  static Section test(BooleanSupplier bits, int bytes, int k) {
    byte[] raw = new byte[bytes + 1024];
    for (int i = 0; i < 8 * raw.length; i++) {
      raw[i / 8] = (byte) (2 * raw[i / 8] + (bits.getAsBoolean() ? 1 : 0));
    }
    BitSample sample = new BitSample();
    int at = 0;
    while (at < bytes) {
      VonNeumann debiased = new VonNeumann(raw, at, raw.length);
      Draw.of(debiased, 52, k);
      sample.add(ByteBuffer.wrap(raw, at, debiased.bytesUsed()));
      at += debiased.bytesUsed();
    }
    return sample.test("source");
  }
}
