package dev.evenhand.audit.deal;

/** Von Neumann's method: of each pair of raw bits, 01 gives 1, 10 gives 0, 00 and 11 nothing. */
public final class Debiased implements Bits {
  private final byte[] bits;
  private final int[] fromByte;
  private int count;
  private int taken;

  public Debiased(byte[] raw) {
    bits = new byte[4 * raw.length];
    fromByte = new int[4 * raw.length];
    for (int at = 0; at < raw.length; at++) {
      for (int shift = 6; shift >= 0; shift -= 2) {
        int first = (raw[at] >> (shift + 1)) & 1;
        int second = (raw[at] >> shift) & 1;
        bits[count] = (byte) second;
        fromByte[count] = at;
        count += first ^ second; // the second bit is kept only if the two differ
      }
    }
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
    return bitCount == 0 ? 0 : fromByte[bitCount - 1] + 1;
  }
}
