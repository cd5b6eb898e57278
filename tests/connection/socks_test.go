package connection

import (
	"bufio"
	"crypto/tls"
	"io"
	"net"
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/backend/proxy"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/relay"
)

// socksRequest plays the server's part of SOCKS 5 with a user name, up to the connection to a host name.
func socksRequest(conn net.Conn) (user, host string) {
	in := bufio.NewReader(conn)
	counted := func(skip int) string {
		_, _ = in.Discard(skip)
		size, _ := in.ReadByte()
		text := make([]byte, size)
		_, _ = io.ReadFull(in, text)
		return string(text)
	}
	counted(1) // the methods
	_, _ = conn.Write([]byte{5, 2})
	user = counted(1)
	counted(0) // the password
	_, _ = conn.Write([]byte{1, 0})
	host = counted(4)
	_, _ = in.Discard(2) // the port
	_, _ = conn.Write([]byte{5, 0, 0, 1, 0, 0, 0, 0, 0, 0})
	return user, host
}

func TestTheSecureSocksProxyCarriesTheConnection(t *testing.T) {
	t.Parallel()
	ca := issue(t, "ca", nil)
	client, listener := issue(t, "grafana", ca), relay.Listen(t)
	requests := make(chan [2]string, 100)
	relay.Accept(t, tls.NewListener(listener, serverTLS(issue(t, "proxy.test", ca), ca)), func(conn net.Conn) {
		user, host := socksRequest(conn)
		requests <- [2]string{user, host}
		if server, err := net.Dial("tcp", rig.V2.Address); err == nil {
			go func() { _, _ = io.Copy(conn, server) }()
			_, _ = io.Copy(server, conn)
			_ = server.Close()
		}
	})

	// Only the proxy leads to the server: the port in the address is closed.
	_, port, _ := net.SplitHostPort(closedPort(t))
	settings := rig.V2.Settings(rig.JSON{"address": "localhost:" + port, "enableSecureSocksProxy": "true", "secureSocksProxyUsername": 42, "timeout": "30"})
	settings.Grafana = map[string]string{
		proxy.PluginSecureSocksProxyEnabled:            "true",
		proxy.PluginSecureSocksProxyProxyAddress:       listener.Addr().String(),
		proxy.PluginSecureSocksProxyServerName:         "proxy.test",
		proxy.PluginSecureSocksProxyRootCAsContents:    ca.certPEM,
		proxy.PluginSecureSocksProxyClientCertContents: client.certPEM,
		proxy.PluginSecureSocksProxyClientKeyContents:  client.keyPEM,
	}
	requireHealthy(t, rig.OpenWith(t, settings), "2.0.1")
	require.Equal(t, [2]string{"42", "localhost"}, <-requests)

	settings.JSONData["enableSecureSocksProxy"] = "false"
	requireFailing(t, rig.OpenWith(t, settings), "unreachable")
}
