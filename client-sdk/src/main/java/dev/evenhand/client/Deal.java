package dev.evenhand.client;

import static dev.evenhand.client.Violation.Kind.BAD_COMMIT;
import static dev.evenhand.client.Violation.Kind.DUPLICATE_CARD;
import static dev.evenhand.client.Violation.Kind.WRONG_OPENING;
import static dev.evenhand.client.Violation.Kind.WRONG_SEED;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.evenhand.core.cards.Cards;
import dev.evenhand.core.deal.Commitments;
import dev.evenhand.core.deal.Cut;
import dev.evenhand.core.rules.IllegalPlayException;
import dev.evenhand.core.rules.Positions;
import dev.evenhand.core.rules.Setup;
import dev.evenhand.core.rules.Variant;
import dev.evenhand.core.table.TableLimits;
import dev.evenhand.core.text.UnusableInputException;
import dev.evenhand.proto.DealtSeat;
import dev.evenhand.proto.Entry;
import dev.evenhand.proto.HandCommit;
import dev.evenhand.proto.Proven;
import dev.evenhand.proto.Shuffle;
import dev.evenhand.proto.WireCard;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A well-formed commit entry, and the seeds and cards that have been checked against it. */
final class Deal {
  private static final int HASH_BYTES = 32;

  final HandCommit commit;
  final Setup setup;
  final long index;
  private final List<ByteString> commitments;
  private final @Nullable WireCard[] opened;
  private List<ByteString> seeds = List.of();
  private byte @Nullable [] cut;
  private long cardsOut;

  private Deal(HandCommit commit, long index, List<ByteString> commitments) {
    this.commit = commit;
    this.index = index;
    this.commitments = commitments;
    setup = Setup.of(commit);
    opened = new WireCard[commitments.size()];
  }

  /** Returns an entry of the one version that this SDK knows. */
  static Entry entry(Proven proven, Violation.Kind otherwise) throws Breach {
    try {
      Entry entry = Entry.parseFrom(proven.getEntry());
      Breach.unless(
          entry.getVersion() == 1,
          otherwise,
          "the entry is of a version that this SDK does not know");
      return entry;
    } catch (InvalidProtocolBufferException e) {
      throw new Breach(otherwise, "the entry cannot be read");
    }
  }

  /** What a commit entry says, before any check. It is empty if it cannot be read. */
  static HandCommit claimed(Proven proven) {
    try {
      return Entry.parseFrom(proven.getEntry()).getHandCommit();
    } catch (InvalidProtocolBufferException e) {
      return HandCommit.getDefaultInstance();
    }
  }

  static Deal read(Proven proven, List<ByteString> commitments) throws Breach {
    HandCommit commit = checkedCommit(proven);
    Shuffle first = commit.getShuffles(0);
    Breach.unless(
        commitments.size() == first.getK()
            && commitments.stream().allMatch(hash -> hash.size() == HASH_BYTES)
            && equal(first.getCardsRoot(), Commitments.cardsRoot(SignedHead.arrays(commitments))),
        BAD_COMMIT,
        "the card commitments do not match the commit entry's cards_root");
    return new Deal(commit, proven.getIndex(), commitments);
  }

  /** Makes every check that needs nothing but the entry. */
  static HandCommit checkedCommit(Proven proven) throws Breach {
    Entry entry = entry(proven, BAD_COMMIT);
    HandCommit commit = entry.getHandCommit();
    Breach.unless(entry.hasHandCommit(), BAD_COMMIT, "the entry is not a commit entry");
    try {
      TableLimits.check(commit.getRules());
      checkSeats(commit, Setup.of(commit));
    } catch (UnusableInputException | IllegalPlayException | IllegalArgumentException e) {
      throw new Breach(BAD_COMMIT, "the commit entry's hand cannot be played: " + e.getMessage());
    }
    int players = commit.getSeatsCount();
    int n = Variant.of(commit.getRules().getGame()).deck().size();
    Breach.unless(
        commit.getShufflesCount() == 1 + Positions.spares(commit.getRules(), players),
        BAD_COMMIT,
        "the commit entry has the wrong number of spare shuffles");
    for (int s = 0; s < commit.getShufflesCount(); s++) {
      Shuffle shuffle = commit.getShuffles(s);
      int k = s == 0 ? Positions.cardsToDraw(commit.getRules(), players) : n;
      if (shuffle.getN() != n
          || shuffle.getK() != k
          || shuffle.getCardsRoot().size() != HASH_BYTES) {
        throw new Breach(
            BAD_COMMIT, "shuffle " + s + " is not a commitment to " + k + " cards of " + n);
      }
    }
    return commit;
  }

  private static void checkSeats(HandCommit commit, Setup setup) throws Breach {
    Set<String> names = new HashSet<>();
    int last = 0;
    for (DealtSeat seat : commit.getSeatsList()) {
      Breach.unless(
          seat.getSeat() > last
              && seat.getSeat() <= setup.variant().maxSeats()
              && names.add(seat.getPlayer())
              && (seat.getSeedHash().isEmpty() || seat.getSeedHash().size() == HASH_BYTES)
              && (!seat.getStraddles() || commit.getRules().getStraddles()),
          BAD_COMMIT,
          "the commit entry's seats are malformed");
      last = seat.getSeat();
    }
    boolean stud = setup.variant().family() == Variant.Family.STUD;
    Breach.unless(
        stud
            ? commit.getButton() == 0
                && commit.getSmallBlindSeat() == 0
                && commit.getBigBlindSeat() == 0
            : setup.playerAt(commit.getBigBlindSeat()) >= 0,
        BAD_COMMIT,
        "the commit entry's blinds do not fit the game");
  }

  DealtSeat seat(int number) {
    for (int i = 0; i < commit.getSeatsCount(); i++) {
      if (commit.getSeats(i).getSeat() == number) {
        return commit.getSeats(i);
      }
    }
    return DealtSeat.getDefaultInstance();
  }

  static boolean isSeedOf(DealtSeat seat, ByteString seed) {
    return seed.size() == HASH_BYTES
        && equal(seat.getSeedHash(), Commitments.seedHash(seed.toByteArray()));
  }

  private static boolean equal(ByteString claimed, byte[] computed) {
    return Arrays.equals(claimed.toByteArray(), computed);
  }

  /** Checks that there is one matching seed for each hash, and makes the cut. */
  void cut(List<ByteString> shown) throws Breach {
    if (cut != null && shown.equals(seeds)) {
      return;
    }
    int next = 0;
    for (DealtSeat seat : commit.getSeatsList()) {
      if (!seat.getSeedHash().isEmpty()
          && (next == shown.size() || !isSeedOf(seat, shown.get(next++)))) {
        throw new Breach(
            WRONG_SEED,
            "the seed of seat " + seat.getSeat() + " does not match its committed hash");
      }
    }
    Breach.unless(next == shown.size(), WRONG_SEED, "there are more seeds than committed hashes");
    seeds = shown;
    cut =
        Cut.permutation(
            Cut.key(commit.getTable(), commit.getHand(), SignedHead.arrays(shown)),
            0,
            setup.variant().deck().size());
  }

  boolean isCut() {
    return cut != null;
  }

  List<ByteString> seeds() {
    return seeds;
  }

  /** Checks a card against the commitment at the position that it names, and returns it. */
  int open(WireCard card) throws Breach {
    int position = card.getPosition();
    int drawn = card.getOpening().getDrawn();
    ByteString salt = card.getOpening().getSalt();
    byte[] permutation = cut;
    if (permutation == null
        || position < 0
        || position >= opened.length
        || !card.hasCard()
        || drawn < 0
        || drawn >= permutation.length
        || salt.size() != HASH_BYTES
        || !equal(commitments.get(position), Commitments.commitment(salt.toByteArray(), drawn))
        || card.getCard() != setup.variant().deck().card(permutation[drawn])) {
      throw new Breach(
          WRONG_OPENING,
          "the card at position " + position + " is not the one that was committed to");
    }
    if (opened[position] == null) {
      opened[position] = card;
      boolean fresh = (cardsOut >>> card.getCard() & 1) == 0;
      cardsOut |= 1L << card.getCard();
      Breach.unless(fresh, DUPLICATE_CARD, "the house committed to the same card at two positions");
    }
    return card.getCard();
  }

  /** The card at a position, or {@link Cards#UNKNOWN} if it has not been opened. */
  int cardAt(int position) {
    WireCard card = opened[position];
    return card == null ? Cards.UNKNOWN : card.getCard();
  }

  List<WireCard> opened() {
    return Arrays.stream(opened).filter(Objects::nonNull).toList();
  }
}
