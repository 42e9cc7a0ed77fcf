/**
 * Reads an export as a stream, within fixed limits. It checks the form of the files and judges
 * nothing that they say.
 */
package dev.evenhand.audit.export;
