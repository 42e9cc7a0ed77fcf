/**
 * The path from raw bits to cards: debiasing, the house's draw, its commitments and the players'
 * cut. Everything here is a pure function of its inputs, so that others can replay it.
 */
package dev.evenhand.core.deal;
