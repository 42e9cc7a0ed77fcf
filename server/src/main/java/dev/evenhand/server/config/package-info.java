/**
 * The operator's settings, from flags, the environment and one TOML file. Whatever is unknown or
 * unsafe is refused, with the place where it was written.
 */
package dev.evenhand.server.config;
