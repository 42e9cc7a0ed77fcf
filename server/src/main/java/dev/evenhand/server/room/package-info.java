/** All the tables that one server deals, its lobby, and what an operator can do to them. */
package dev.evenhand.server.room;
