/**
 * Named values that an operator wrote, in the configuration or in a request: reading them as
 * numbers, words and tables, and saying where one is wrong and what was probably meant.
 */
package dev.evenhand.server.form;
