/**
 * The statistical tests, each with its null distribution, and the one verdict over all of them.
 * They take deals and bytes one at a time, in bounded memory, and know nothing of files.
 */
package dev.evenhand.audit.stats.battery;
