/**
 * The {@code stats} command: it reads a lab's file of deals or an export, and feeds the battery of
 * statistical tests.
 */
package dev.evenhand.audit.stats;
