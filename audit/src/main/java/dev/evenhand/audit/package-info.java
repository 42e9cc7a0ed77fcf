/** The regulator's command line. It runs alone from one jar, and as {@code evenhand audit}. */
package dev.evenhand.audit;
