package dev.evenhand.core.rules;

import dev.evenhand.core.text.UnusableInputException;
import dev.evenhand.proto.Betting;
import dev.evenhand.proto.Rules;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * A game with a betting structure, named as PHH names them: {@code N}, {@code P} or {@code F} for
 * no, pot or fixed limit, then the game. PHH itself has eleven of the pairs; any pair can be
 * played.
 */
public record VariantCode(Betting betting, Variant variant) {
  /** The codes that the PHH format defines. */
  public static final List<String> PHH =
      List.of("NT", "FT", "NS", "PO", "FO/8", "F7S", "F7S/8", "FR", "N2L1D", "F2L3D", "FB");

  private static final String LETTERS = "NPF";
  private static final List<String> LIMITS = List.of("no-limit", "pot-limit", "fixed-limit");

  public static VariantCode of(Rules rules) {
    return new VariantCode(rules.getBetting(), Variant.of(rules.getGame()));
  }

  /** Reads a code in either letter case, or throws {@link UnusableInputException}. */
  public static VariantCode parse(String text) {
    String code = text.strip().toUpperCase(Locale.ROOT);
    int letter = code.isEmpty() ? -1 : LETTERS.indexOf(code.charAt(0));
    for (Variant variant : Variant.all()) {
      if (letter >= 0 && code.substring(1).equals(variant.code())) {
        return new VariantCode(Betting.forNumber(letter + 1), variant);
      }
    }
    String games = Variant.all().stream().map(Variant::code).collect(Collectors.joining(", "));
    throw new UnusableInputException(
        "unknown variant '%s': write N, P or F for no, pot or fixed limit, then one of %s (as in %s)"
            .formatted(text, games, String.join(", ", PHH)));
  }

  /** Returns a name such as "no-limit hold'em". */
  public String title() {
    return LIMITS.get(betting.getNumber() - 1) + " " + variant.title();
  }

  /** Returns customary stakes, in which {@code bet} is the big blind or stud's small bet. */
  public Rules rules(long bet) {
    Rules.Builder rules =
        Rules.newBuilder().setGame(variant.game()).setBetting(betting).setSmallBet(bet);
    if (variant.family() == Variant.Family.STUD) {
      rules.setAnte(Math.max(1, bet / 5)).setBringIn(Math.max(1, bet * 3 / 10));
    } else {
      rules.setSmallBlind(bet / 2).setBigBlind(bet);
    }
    if (betting == Betting.BETTING_FIXED_LIMIT) {
      rules.setBigBet(2 * bet).setRaiseCap(4);
    }
    return rules.build();
  }

  @Override
  public String toString() {
    return LETTERS.charAt(betting.getNumber() - 1) + variant.code();
  }
}
