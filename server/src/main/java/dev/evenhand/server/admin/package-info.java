/**
 * The HTTP API for the operator, the regulator and the public, as openapi.yaml describes it, and
 * what stands behind it: readiness, draining and bans. No route has access to a live card.
 */
package dev.evenhand.server.admin;
