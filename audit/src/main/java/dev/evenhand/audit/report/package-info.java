/**
 * The {@code report} command: an export's verification and statistics as one printable page that
 * needs no other file and runs no script.
 */
package dev.evenhand.audit.report;
