// Package connection tests how the built plugin gets to a server: JDBC URLs,
// protocols, TLS, the proxy, the health check and the statements resource.
package connection
