/** The browser table: its static files, served under a strict content security policy. */
package dev.evenhand.server.web;
