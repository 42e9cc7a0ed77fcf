package dev.evenhand.client;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.evenhand.core.log.Merkle;
import dev.evenhand.core.text.Printable;
import dev.evenhand.proto.HandCommit;
import dev.evenhand.proto.Receipt;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * What a player keeps of one hand: the entries that the house signed, the cards that it opened, and
 * the player's own account. It holds the player's hole cards, so share it with care.
 */
public final class HandReceipt {
  private static final Pattern UNSAFE = Pattern.compile("[^A-Za-z0-9_-]");
  private static final int MAX_NAME_PART = 40;
  private static final int MAX_BYTES = 8 << 20;

  private final Receipt receipt;
  private final String table;
  private final long hand;

  HandReceipt(Receipt receipt, String table, long hand) {
    this.receipt = receipt;
    this.table = table;
    this.hand = hand;
  }

  /**
   * Reads a receipt file, and checks nothing in it yet.
   *
   * @throws IllegalArgumentException if the file is not a receipt of a version that this SDK knows
   */
  public static HandReceipt read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return parse(in.readNBytes(MAX_BYTES + 1));
    }
  }

  /** As {@link #read}, from the content of a file. */
  public static HandReceipt parse(byte[] content) {
    if (content.length > MAX_BYTES) {
      throw new IllegalArgumentException("it is over 8 MiB, so it is not a receipt");
    }
    Receipt receipt;
    try {
      receipt = Receipt.parseFrom(content);
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalArgumentException("it is not a receipt, or it is damaged", e);
    }
    if (receipt.getVersion() != 1) {
      throw new IllegalArgumentException("it is not a receipt of version 1");
    }
    HandCommit claimed = Deal.claimed(receipt.getCommit());
    return new HandReceipt(receipt, claimed.getTable(), claimed.getHand());
  }

  /**
   * Checks the receipt offline, against the room's log key.
   *
   * @throws IllegalArgumentException if the text is not a key
   */
  public ReceiptReport verify(String logKey) {
    return ReceiptCheck.of(receipt, ClientBuilder.parseKey(logKey));
  }

  /** The key that the receipt names. Anyone can write a receipt that passes under its own key. */
  public String logKey() {
    return receipt.getLogKey();
  }

  /** The table's id. */
  public String table() {
    return table;
  }

  /** The hand's number. */
  public long hand() {
    return hand;
  }

  /** The content of a receipt file. */
  public byte[] toBytes() {
    return receipt.toByteArray();
  }

  /** A name that is safe on any file system, and differs for each player and commit entry. */
  public String fileName() {
    String player = receipt.getTestimony().getPlayer();
    ByteString identity =
        (receipt.hasCommit() ? receipt.getCommit().getEntry() : receipt.toByteString())
            .concat(ByteString.copyFromUtf8(player));
    String hash = HexFormat.of().formatHex(Merkle.leafHash(identity.toByteArray()), 0, 6);
    return String.join("-", safe(table), Long.toUnsignedString(hand), safe(player), hash)
        + ".receipt";
  }

  private static String safe(String text) {
    String safe = UNSAFE.matcher(text).replaceAll("_");
    safe = safe.isEmpty() || safe.startsWith("-") ? "_" + safe : safe;
    return safe.substring(0, Math.min(safe.length(), MAX_NAME_PART));
  }

  @Override
  public String toString() {
    return "HandReceipt[" + Printable.of(table) + " " + hand + "]";
  }
}
