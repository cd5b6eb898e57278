package faults

import (
	"net/http"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/private"
)

// keyStore makes a Java key store for iotdb.test, signed by a private CA, and returns that CA in PEM.
func keyStore(t *testing.T, password string) (file, ca string) {
	file = filepath.Join(t.TempDir(), "server.p12")
	keytool := func(arguments ...string) string {
		output, err := exec.Command("keytool", append(arguments, "-keystore", file, "-storepass", password)...).Output()
		require.NoError(t, err, "%s", output)
		return string(output)
	}
	keytool("-genkeypair", "-keyalg", "EC", "-alias", "ca", "-dname", "CN=ca", "-ext", "bc:c")
	keytool("-genkeypair", "-keyalg", "EC", "-alias", "server", "-dname", "CN=iotdb.test", "-ext", "san=dns:iotdb.test", "-signer", "ca")
	ca = keytool("-exportcert", "-rfc", "-alias", "ca")
	keytool("-delete", "-alias", "ca")
	return file, ca
}

// Starting a server is slow, so the one that restarts also shows IoTDB's own TLS.
func TestAServerWithTLSRestarts(t *testing.T) {
	t.Parallel()
	file, ca := keyStore(t, "secret")
	server := private.Start(t, rig.JSON{"frugal": true, "properties": rig.JSON{"enable_thrift_ssl": "true", "key_store_path": file, "key_store_pwd": "secret"}})
	node := server.Nodes[0]
	require.Contains(t, rig.OpenWith(t, node.Settings()).Health().Message, "expects TLS")

	settings := node.Settings(rig.JSON{"tls": true, "tlsAuthWithCACert": true, "serverName": "iotdb.test", "allowStatements": true, "database": "t"})
	settings.Secure["tlsCACert"] = ca
	d, data := rig.OpenWith(t, settings), ramp{points: 2, device: "root.r.d", table: "ramp"}
	for model, statements := range map[string][]string{
		"tree":  {"insert into root.r.d(time, v) values (0, 0), (1, 3)", "flush"},
		"table": {"create database t", "create table ramp(v double field)", "insert into ramp(time, v) values (0, 0), (1, 3)", "flush"},
	} {
		reply := d.Resource(rig.Admin, http.MethodPost, "statements", rig.JSON{"model": model, "statements": statements})
		require.Equal(t, http.StatusOK, reply.Status, "%s", reply.Body)
		require.NotContains(t, string(reply.Body), `"error"`)
	}
	queries := append(several(data.inTree(), 4), several(data.inTable(), 4)...)
	for _, response := range d.Queries(allTime, queries...) {
		data.requireWhole(t, response)
	}

	server.Kill(0)
	require.ErrorContains(t, d.Query(allTime, data.inTree()).Error, "unreachable")
	server.Restart(0)
	for _, response := range d.Queries(allTime, queries...) {
		data.requireWhole(t, response)
	}
}
