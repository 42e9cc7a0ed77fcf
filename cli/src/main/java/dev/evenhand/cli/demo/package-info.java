/** The demo: a real server and real bots over loopback sockets, then the regulator's audit. */
package dev.evenhand.cli.demo;
