/**
 * The {@code calibrate} command: control shufflers that show what the battery catches, and exact
 * figures for what it cannot. The controls are private to this package, out of any server's reach.
 */
package dev.evenhand.audit.stats.calibration;
