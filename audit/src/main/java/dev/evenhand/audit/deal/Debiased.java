package dev.evenhand.audit.deal;

/** Von Neumann's method: of each pair of raw bits, 01 gives 1, 10 gives 0, 00 and 11 nothing. */
public final class Debiased implements Bits {
  private final byte[] raw;
  private int pairsRead;

  public Debiased(byte[] raw) {
    this.raw = raw;
  }

  @Override
  public int next() {
    while (pairsRead < 4 * raw.length) {
      int pair = (raw[pairsRead / 4] >> (6 - 2 * (pairsRead % 4))) & 0b11;
      pairsRead++;
      if (pair == 0b01 || pair == 0b10) {
        return pair & 1;
      }
    }
    throw new ExhaustedException();
  }

  /** The fewest whole bytes that supply the bits taken so far. */
  public int bytesUsed() {
    return (pairsRead + 3) / 4;
  }
}
