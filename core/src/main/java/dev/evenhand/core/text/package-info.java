/**
 * Text that people typed or saved: decoding it on the way in, and keeping it harmless on the way
 * out.
 */
package dev.evenhand.core.text;
