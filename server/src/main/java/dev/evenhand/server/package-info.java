/** A whole server: it joins the entropy, the store, the room and the two ports. */
package dev.evenhand.server;
