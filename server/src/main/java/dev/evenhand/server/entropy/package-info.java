/**
 * Raw bytes for the deal: the sources, their health tests, and the pool that tables draw from. For
 * each source, bytes pass from a Tap through a BlockReader and a Screen into a Reservoir.
 */
package dev.evenhand.server.entropy;
