package dev.evenhand.audit.deal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.List;

/** The arithmetic and the hashes of a deal, as docs/protocol.md gives them. */
public final class Derivation {
  private static final int MAX_CARDS = 52;
  private static final int SWAPS_PER_LONG = 10; // 52^10 < 2^63
  private static final BigInteger[][] DEALS = countDeals();

  private static final byte[] SALT = tag("salt");
  private static final byte[] CARD = tag("card");
  private static final byte[] ROOT = tag("root");
  private static final byte[] SEED = tag("seed");
  private static final byte[] CUT = tag("cut");
  private static final byte[] REVEAL = tag("reveal");
  private static final ThreadLocal<MessageDigest> SHA_256 =
      ThreadLocal.withInitial(Derivation::sha256);

  private Derivation() {}

  /** Returns k different indexes below n. */
  public static byte[] draw(Bits bits, int n, int k) {
    return swap(n, distances(number(bits, deals(n, k)), n, k));
  }

  /** The number of ordered deals: n (n-1) ... (n-k+1). */
  public static BigInteger deals(int n, int k) {
    return DEALS[n][k];
  }

  /** A uniform number below the bound, by rejection. The value is always uniform below the span. */
  public static BigInteger number(Bits bits, BigInteger bound) {
    // Nothing is decided until the span reaches the bound, so those doublings are done at once.
    int doublings = bound.subtract(BigInteger.ONE).bitLength();
    BigInteger span = BigInteger.ONE.shiftLeft(doublings);
    BigInteger value = bits.next(doublings);
    while (true) {
      if (span.compareTo(bound) < 0) {
        span = span.shiftLeft(1);
        value = value.shiftLeft(1).add(BigInteger.valueOf(bits.next()));
      } else if (value.compareTo(bound) < 0) {
        return value;
      } else {
        span = span.subtract(bound);
        value = value.subtract(bound);
      }
    }
  }

  /**
   * For each i below k: d[i] = x mod (n-i), then x = x div (n-i). One long division splits off the
   * part of x that ten of these steps use.
   */
  public static int[] distances(BigInteger x, int n, int k) {
    int[] d = new int[k];
    long part = 0;
    for (int i = 0; i < k; i++) {
      if (i % SWAPS_PER_LONG == 0) {
        BigInteger[] split = x.divideAndRemainder(deals(n - i, Math.min(SWAPS_PER_LONG, k - i)));
        x = split[0];
        part = split[1].longValue();
      }
      d[i] = (int) (part % (n - i));
      part /= n - i;
    }
    return d;
  }

  /** From 0, 1, ..., n-1, swaps each place i with place i + d[i], and returns those places. */
  public static byte[] swap(int n, int[] d) {
    byte[] a = new byte[n];
    for (int i = 0; i < n; i++) {
      a[i] = (byte) i;
    }
    for (int i = 0; i < d.length; i++) {
      byte held = a[i];
      a[i] = a[i + d[i]];
      a[i + d[i]] = held;
    }
    return Arrays.copyOf(a, d.length);
  }

  public static byte[] salt(byte[] secret, int s, int i) {
    return hash(SALT, secret, new byte[] {(byte) s, (byte) i});
  }

  public static byte[] commitment(byte[] salt, int drawn) {
    return hash(CARD, salt, new byte[] {(byte) drawn});
  }

  /** The root over commitments that are joined end to end. */
  public static byte[] cardsRoot(byte[] commitments) {
    return hash(ROOT, commitments);
  }

  public static byte[] cardsRoot(byte[] secret, int s, byte[] drawn) {
    ByteBuffer commitments = ByteBuffer.allocate(32 * drawn.length);
    for (int i = 0; i < drawn.length; i++) {
      commitments.put(commitment(salt(secret, s, i), drawn[i]));
    }
    return cardsRoot(commitments.array());
  }

  public static byte[] seedHash(byte[] seed) {
    return hash(SEED, seed);
  }

  public static byte[] revealHash(byte[] reveal) {
    return hash(REVEAL, reveal);
  }

  /** The seeds are in ascending seat order. Nothing of the draw enters the key. */
  public static byte[] cutKey(String table, long hand, List<byte[]> seeds) {
    byte[][] parts = new byte[3 + seeds.size()][];
    parts[0] = CUT;
    parts[1] = hash(table.getBytes(UTF_8));
    parts[2] = ByteBuffer.allocate(8).putLong(hand).array();
    for (int i = 0; i < seeds.size(); i++) {
      parts[3 + i] = seeds.get(i);
    }
    return hash(parts);
  }

  /** The cut of shuffle s: a whole-deck draw from H(key, s, 0), H(key, s, 1) and so on. */
  public static byte[] cut(byte[] key, int s, int n) {
    Bits bits =
        new Bits() {
          private byte[] block = {};
          private int taken;

          @Override
          public int next() {
            int bit = taken % 256;
            if (bit == 0) {
              block = hash(key, ByteBuffer.allocate(5).put((byte) s).putInt(taken / 256).array());
            }
            taken++;
            return (block[bit / 8] >> (7 - bit % 8)) & 1;
          }
        };
    return draw(bits, n, n);
  }

  /** The card at each position. A deck of n cards is the n highest. */
  public static int[] cards(byte[] drawn, byte[] cut) {
    int[] cards = new int[drawn.length];
    for (int i = 0; i < drawn.length; i++) {
      cards[i] = MAX_CARDS - cut.length + cut[drawn[i]];
    }
    return cards;
  }

  /** SHA-256 of the parts, joined. */
  public static byte[] hash(byte[]... parts) {
    MessageDigest digest = SHA_256.get();
    for (byte[] part : parts) {
      digest.update(part);
    }
    return digest.digest();
  }

  /** A new SHA-256 digest. */
  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this Java has no SHA-256", e);
    }
  }

  private static byte[] tag(String name) {
    return ("evenhand/v1/" + name).getBytes(UTF_8);
  }

  private static BigInteger[][] countDeals() {
    BigInteger[][] deals = new BigInteger[MAX_CARDS + 1][];
    for (int n = 0; n <= MAX_CARDS; n++) {
      deals[n] = new BigInteger[n + 1];
      deals[n][0] = BigInteger.ONE;
      for (int k = 1; k <= n; k++) {
        deals[n][k] = deals[n][k - 1].multiply(BigInteger.valueOf(n - k + 1));
      }
    }
    return deals;
  }
}
