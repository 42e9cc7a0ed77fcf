/**
 * Which hand wins: the high, low and badugi rankings, each as a number that compares. Ranking a
 * hand takes a few operations on bit masks and allocates nothing.
 */
package dev.evenhand.core.ranking;
