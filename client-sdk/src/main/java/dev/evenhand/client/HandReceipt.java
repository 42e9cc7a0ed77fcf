package dev.evenhand.client;

import com.google.protobuf.ByteString;
import dev.evenhand.core.log.Merkle;
import dev.evenhand.core.text.Printable;
import dev.evenhand.proto.Receipt;
import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * What a player keeps of one hand: the entries that the house signed, the cards that it opened, and
 * the player's own account. It holds the player's hole cards, so share it with care.
 */
public final class HandReceipt {
  private static final Pattern UNSAFE = Pattern.compile("[^A-Za-z0-9_-]");
  private static final int MAX_NAME_PART = 40;

  private final Receipt receipt;
  private final String table;
  private final long hand;

  HandReceipt(Receipt receipt, String table, long hand) {
    this.receipt = receipt;
    this.table = table;
    this.hand = hand;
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
    ByteString identity = receipt.getCommit().getEntry().concat(ByteString.copyFromUtf8(player));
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
