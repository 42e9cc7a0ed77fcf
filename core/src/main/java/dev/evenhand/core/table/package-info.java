/**
 * The life of a cash table between hands: seats, stacks, the button and missed blinds. It is a fold
 * of the log's entries, so the server, its store and the audit all reach the same state.
 */
package dev.evenhand.core.table;
