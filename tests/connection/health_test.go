package connection

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/relay"
)

func requireHealthy(t *testing.T, d *rig.DataSource, parts ...string) {
	t.Helper()
	health := d.Health()
	require.Equal(t, backend.HealthStatusOk, health.Status, health.Message)
	for _, part := range parts {
		require.Contains(t, health.Message, part)
	}
}

// requireFailing expects the same cause from the health check and from a panel.
func requireFailing(t *testing.T, d *rig.DataSource, cause string) {
	t.Helper()
	health := d.Health()
	require.Equal(t, backend.HealthStatusError, health.Status, health.Message)
	require.Contains(t, health.Message, cause)
	require.ErrorContains(t, d.Query(rig.Millis(0, 1), rig.JSON{"sql": "show version"}).Error, cause)
}

func closedPort(t *testing.T) string {
	listener := relay.Listen(t)
	require.NoError(t, listener.Close())
	return listener.Addr().String()
}

// portThat serves a port that is not IoTDB's.
func portThat(t *testing.T, serve func(net.Conn)) string {
	listener := relay.Listen(t)
	relay.Accept(t, listener, serve)
	return listener.Addr().String()
}

func says(text string) func(net.Conn) {
	return func(conn net.Conn) {
		_, _ = io.WriteString(conn, text)
		_, _ = io.Copy(io.Discard, conn)
	}
}

func TestHealthReportsTheServer(t *testing.T) {
	t.Parallel()
	rig.Each(t, rig.All, func(t *testing.T, s rig.Server) {
		version := []string{"0.12.0, with the tree model", "1.0.1, with the tree model", "2.0.1-beta, with the tree and table models"}[s.Major]
		precision := map[string]string{"V2Micro": "us", "V2Nano": "ns"}[s.Name]
		if precision == "" {
			precision = "ms"
		}
		requireHealthy(t, rig.Open(t, s), version+" and "+precision+" time precision")
	})
}

func TestHealthSaysWhatItIgnores(t *testing.T) {
	t.Parallel()
	settings := rig.V2.Settings(rig.JSON{
		"address": "jdbc:iotdb://" + rig.V2.Address + "," + closedPort(t) + "/?network_timeout=5&charset=GBK", "database": "absent",
	})
	requireHealthy(t, rig.OpenWith(t, settings), "network_timeout, charset", `database "absent" cannot be read`, "1 of 2 nodes")
}

func TestHealthNamesAWrongPort(t *testing.T) {
	t.Parallel()
	web := httptest.NewServer(http.NotFoundHandler())
	t.Cleanup(web.Close)
	for _, c := range []struct{ name, address, cause string }{
		{"nothing", " ", "has no address"},
		{"closed", closedPort(t), "is unreachable (connection refused)"},
		{"all closed", closedPort(t) + "," + closedPort(t), "None of the 2 nodes"},
		{"HTTP", web.Listener.Addr().String(), "not an IoTDB RPC port: it speaks HTTP"},
		{"SSH", portThat(t, says("SSH-2.0-OpenSSH_9.2\r\n")), "not an IoTDB RPC port"},
		{"large reply", portThat(t, says("\x00\x10\x00\x00")), "above the limit of 64 KB"},
		{"small reply", portThat(t, says("\x00\x00\x00\x02ok")), "not an IoTDB RPC port"},
		{"hangs up", portThat(t, func(net.Conn) {}), "not an IoTDB RPC port"},
		{"silent", portThat(t, says("")), "does not answer a login"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			jsonData := rig.JSON{"address": c.address}
			if c.name == "silent" {
				jsonData["timeout"] = 1
			}
			requireFailing(t, rig.Open(t, rig.V2, jsonData), c.cause)
		})
	}
}

func TestHealthNamesAWrongParameter(t *testing.T) {
	t.Parallel()
	rig.Each(t, rig.All, func(t *testing.T, s rig.Server) {
		url := "jdbc:iotdb://" + s.Address + "/?"
		requireFailing(t, rig.Open(t, s, rig.JSON{"address": fmt.Sprint(url, "rpc_compress=", !s.Compact)}), "the address says rpc_compress")
		if s.Major == 1 {
			requireFailing(t, rig.Open(t, s, rig.JSON{"address": url + "version=V_1_0"}), "version=V_1_0")
		}
	})
}

func TestAWrongPasswordIsNamedAndNeverShown(t *testing.T) {
	t.Parallel()
	const secret = "not-the-password"
	plugin := rig.StartPlugin(t)
	for _, s := range rig.All {
		settings := s.Settings()
		settings.Secure["password"], settings.Plugin = secret, plugin
		d := rig.OpenWith(t, settings)
		requireFailing(t, d, "wrong user name or password")
		require.NotContains(t, d.Health().Message+d.Metrics(), secret)
	}
	require.Contains(t, plugin.Log(), "wrong user name or password")
	require.NotContains(t, plugin.Log(), secret)
}

func TestHealthFindsAUserWhoCanReadNothing(t *testing.T) {
	t.Parallel()
	rig.Each(t, []rig.Server{rig.V2, rig.V012}, func(t *testing.T, s rig.Server) {
		user, prefix := rig.TableName(t), rig.Prefix(t)
		s.Insert(t, prefix+".d", "v", []int64{1}, []float64{4})
		s.Tree(t, "create user "+user+" 'secret'")
		defer s.Tree(t, "drop user "+user)
		settings := s.Settings(rig.JSON{"username": user})
		settings.Secure["password"] = "secret"
		d := rig.OpenWith(t, settings)
		require.Equal(t, backend.HealthStatusError, d.Health().Status)
		require.Contains(t, d.Health().Message, "can read nothing")

		// The grants that the manual gives.
		if s.Major == 0 {
			s.Tree(t, "grant user "+user+" privileges 'READ_TIMESERIES' on "+prefix)
		} else {
			s.Tree(t, "grant read on "+prefix+".** to user "+user)
		}
		requireHealthy(t, d)
		require.Equal(t, []float64{4}, rig.One(t, d.Query(rig.Millis(0, 1), rig.JSON{"sql": "select v from " + prefix + ".d"})).Floats())
	})
}

func TestTheOfficialPluginsSettingsWork(t *testing.T) {
	t.Parallel()
	requireHealthy(t, rig.OpenWith(t, rig.Settings{JSONData: rig.JSON{
		"url": "http://" + closedPort(t), "rpcAddress": rig.V2.Address, "username": "root",
	}, Secure: map[string]string{"password": "root"}}), "2.0.1")
	requireHealthy(t, rig.OpenWith(t, rig.Settings{URL: rig.V012.Address, User: "root", Secure: map[string]string{"password": "root"}}), "0.12.0")
}

func TestAPasswordThatViewersCanReadFailsTheTestButNoQuery(t *testing.T) {
	t.Parallel()
	url, secure := "jdbc:iotdb://"+rig.V2.Address+"/", map[string]string{"password": "root"}
	for _, settings := range []rig.Settings{
		{JSONData: rig.JSON{"address": url, "password": "root"}},
		{JSONData: rig.JSON{"address": url + "?password=root"}},
		{JSONData: rig.JSON{"rpcAddress": "root:root@" + rig.V2.Address}},
		{JSONData: rig.JSON{"address": url, "password": "s3cret"}, Secure: secure},
		{JSONData: rig.JSON{"address": url + "?trust_store_pwd=s3cret"}, Secure: secure},
		{JSONData: rig.JSON{"address": url, "url": "h?user=root；password＝s3cret"}, Secure: secure},
		{JSONData: rig.JSON{"address": url}, URL: "http://root:s3cret@127.0.0.1", Secure: secure},
	} {
		d := rig.OpenWith(t, settings)
		health := d.Health()
		require.Equal(t, backend.HealthStatusError, health.Status, settings)
		require.Regexp(t, "^A password is stored .* secureJsonData", health.Message)
		require.NotContains(t, health.Message, "s3cret")
		require.NoError(t, d.Query(rig.Millis(0, 1), rig.JSON{"sql": "show version"}).Error)
	}
}
