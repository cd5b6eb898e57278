package connection

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/relay"
)

// Recent releases lock an account at the fifth refusal.
func TestAnOldPasswordInManyDataSourcesLeavesRoomForTheNewOne(t *testing.T) {
	t.Parallel()
	tap := relay.Start(t, rig.V2.Address)
	with := func(address, password string) rig.Settings {
		settings := rig.V2.Settings(rig.JSON{"address": address})
		settings.Secure["password"] = password
		return settings
	}
	var d *rig.DataSource
	for _, address := range []string{tap.Address, strings.Replace(tap.Address, "127.0.0.1", "localhost", 1)} {
		d = rig.OpenWith(t, with(address, "old"))
		for range 3 {
			requireFailing(t, d, "wrong user name or password")
			d = d.Saved(with(address, "old"))
		}
	}
	require.Equal(t, 3, tap.Count("openSession"))
	requireHealthy(t, d.Saved(with(tap.Address, "root")))
}
