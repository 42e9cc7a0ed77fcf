/**
 * Benchmarks. Each ratio has both of its sides measured in one run. All traffic stays on loopback,
 * and every run stops by itself.
 */
package dev.evenhand.bench;
