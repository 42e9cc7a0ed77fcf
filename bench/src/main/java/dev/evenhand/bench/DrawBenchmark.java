package dev.evenhand.bench;

import dev.evenhand.core.deal.Draw;
import dev.evenhand.core.deal.VonNeumann;
import dev.evenhand.server.entropy.EntropyPool;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.bouncycastle.crypto.CryptoServicesRegistrar;
import org.bouncycastle.crypto.NativeServices;
import org.bouncycastle.crypto.prng.EntropySource;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The draw of a six-handed hold'em hand, and what it is measured against. */
public class DrawBenchmark {
  static final int DECK = 52;
  static final int CARDS = 17;
  private static final int BLOCK_BYTES = 4096;

  /** The production pool on RDSEED, with its health tests. */
  @State(Scope.Thread)
  public static class Pool {
    final EntropyPool pool =
        EntropyPool.open(List.of("rdseed"), EntropyPool.DEFAULT_MIN_ENTROPY, null);

    @TearDown
    public void close() {
      pool.close();
    }
  }

  /** RDSEED with nothing around it. */
  @State(Scope.Thread)
  public static class Rdseed {
    final EntropySource source;
    ByteBuffer block = ByteBuffer.allocate(0);

    public Rdseed() {
      if (!CryptoServicesRegistrar.hasEnabledService(NativeServices.NRBG)) {
        throw new IllegalStateException("this machine has no RDSEED");
      }
      source = CryptoServicesRegistrar.getDefaultEntropySourceProvider().get(8 * BLOCK_BYTES);
    }

    long next32() {
      block = block.hasRemaining() ? block : ByteBuffer.wrap(source.getEntropy());
      return Integer.toUnsignedLong(block.getInt());
    }
  }

  /** Too many raw bytes for a branch predictor to learn, and the other shuffles' own state. */
  @State(Scope.Thread)
  public static class Memory {
    final byte[] raw = new byte[4 << 20];
    final SplittableRandom fast = new SplittableRandom(1);
    final SecureRandom secure = new SecureRandom();
    final List<Integer> cards = new ArrayList<>(IntStream.range(0, DECK).boxed().toList());
    final int[] deck = IntStream.range(0, DECK).toArray();
    int used;

    public Memory() {
      fast.nextBytes(raw);
    }
  }

  @Benchmark
  @OperationsPerInvocation(BLOCK_BYTES)
  public byte[] sourceBytes(Rdseed rdseed) {
    return rdseed.source.getEntropy();
  }

  @Benchmark
  public Object fromSource(Pool state) {
    return state.pool.draw(DECK, CARDS, 1);
  }

  @Benchmark
  public byte[] fromMemory(Memory memory) {
    memory.used = memory.used > memory.raw.length - BLOCK_BYTES ? 0 : memory.used;
    VonNeumann bits = new VonNeumann(memory.raw, memory.used, memory.raw.length);
    byte[] drawn = Draw.of(bits, DECK, CARDS);
    memory.used += bits.bytesUsed();
    return drawn;
  }

  @Benchmark
  public List<Integer> jdk(Memory memory) {
    Collections.shuffle(memory.cards, memory.secure);
    return memory.cards;
  }

  /** The whole deck, with 32-bit rejection, on RDSEED. */
  @Benchmark
  public int[] durstenfeld(Memory memory, Rdseed rdseed) {
    for (int choices = DECK; choices > 1; choices--) {
      long limit = (1L << 32) - (1L << 32) % choices;
      long value = rdseed.next32();
      while (value >= limit) {
        value = rdseed.next32();
      }
      swap(memory.deck, choices - 1, (int) (value % choices));
    }
    return memory.deck;
  }

  /** The whole deck, by multiply-and-reject, on SplitMix64. */
  @Benchmark
  public int[] lemire(Memory memory) {
    for (int choices = DECK; choices > 1; choices--) {
      long product = Integer.toUnsignedLong(memory.fast.nextInt()) * choices;
      while ((product & 0xFFFF_FFFFL) < choices
          && (product & 0xFFFF_FFFFL) < (1L << 32) % choices) {
        product = Integer.toUnsignedLong(memory.fast.nextInt()) * choices;
      }
      swap(memory.deck, choices - 1, (int) (product >>> 32));
    }
    return memory.deck;
  }

  private static void swap(int[] deck, int one, int other) {
    int card = deck[one];
    deck[one] = deck[other];
    deck[other] = card;
  }
}
