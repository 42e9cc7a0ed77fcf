package dev.evenhand.audit.deal;

/** Von Neumann's method: of each pair of raw bits, 01 gives 1, 10 gives 0, 00 and 11 nothing. */
public final class Debiased implements Bits {
  private final byte[] bits;

  /** For each raw byte, how many bits the bytes up to it give. */
  private final int[] counts;

  private final int count;
  private int taken;

  public Debiased(byte[] raw) {
    bits = new byte[4 * raw.length];
    counts = new int[raw.length];
    int kept = 0;
    for (int at = 0; at < raw.length; at++) {
      for (int shift = 6; shift >= 0; shift -= 2) {
        int first = (raw[at] >> (shift + 1)) & 1;
        int second = (raw[at] >> shift) & 1;
        bits[kept] = (byte) second;
        kept += first ^ second; // the second bit is kept only if the two differ
      }
      counts[at] = kept;
    }
    count = kept;
  }

  @Override
  public int next() {
    if (taken == count) {
      throw new ExhaustedException();
    }
    return bits[taken++];
  }

  /** The fewest whole bytes that supply the bits taken so far. */
  public int bytesUsed() {
    return bytesFor(taken);
  }

  /** The fewest whole bytes that supply this many of the bits taken so far. */
  public int bytesFor(int bitCount) {
    int bytes = 0;
    for (int supplied = 0; supplied < bitCount; bytes++) {
      supplied = counts[bytes];
    }
    return bytes;
  }
}
