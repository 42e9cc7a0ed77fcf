/** Cards as small numbers, sets of them as bit masks, and the two decks. */
package dev.evenhand.core.cards;
