/**
 * The append-only log: an RFC 6962 Merkle tree with its proofs, and checkpoints in the C2SP
 * tlog-checkpoint and signed-note formats.
 */
package dev.evenhand.core.log;
