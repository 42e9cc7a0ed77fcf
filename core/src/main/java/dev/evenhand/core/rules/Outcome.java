package dev.evenhand.core.rules;

import java.util.List;

/**
 * How a hand ended, by player number.
 *
 * @param won what each took from the pots, after rake
 */
public record Outcome(List<Long> stacks, List<Long> won, long rake) {}
