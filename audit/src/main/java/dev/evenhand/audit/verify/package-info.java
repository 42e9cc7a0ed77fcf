/**
 * Checks an export against every rule, on the assumption that the operator is dishonest and holds
 * the signing key. {@link dev.evenhand.audit.verify.Audit} is the way in.
 */
package dev.evenhand.audit.verify;
