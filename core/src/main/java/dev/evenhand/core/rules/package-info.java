/**
 * One engine for every variant. It is told the cards and the decisions, says what must happen next,
 * and refuses anything else. The server, the SDK and the audit all drive the same {@link Hand}.
 */
package dev.evenhand.core.rules;
