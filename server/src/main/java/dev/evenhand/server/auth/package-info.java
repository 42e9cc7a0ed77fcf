/** Who is who: the server's TLS identity, players' tokens, and the credentials of the admin API. */
package dev.evenhand.server.auth;
