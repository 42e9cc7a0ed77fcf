/**
 * Hand histories in the PHH format: replaying anyone's through the rules engine, and writing those
 * of an export.
 */
package dev.evenhand.audit.phh;
