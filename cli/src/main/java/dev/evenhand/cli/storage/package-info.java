/** The commands that work on a room's database itself, with no server: export, restore, migrate. */
package dev.evenhand.cli.storage;
