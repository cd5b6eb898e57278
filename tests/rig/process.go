package rig

import (
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/workbench/host"
)

// StartPlugin gives a test a plugin process of its own, for looking at its log, metrics or memory.
// Env holds NAME=value pairs. The process ends with the test.
func StartPlugin(t testing.TB, env ...string) *host.Plugin {
	t.Helper()
	process := start(t, env)
	t.Cleanup(process.Close)
	return process
}

func start(t testing.TB, env []string) *host.Plugin {
	t.Helper()
	binary, err := Binary()
	require.NoError(t, err)
	process, err := host.Start(binary, host.Options{Env: env})
	require.NoError(t, err)
	return process
}

// shared is the process that tests running at the same time have in common. The last of them ends it,
// so no package needs a TestMain.
var shared struct {
	sync.Mutex
	process *host.Plugin
	users   int
}

func sharedPlugin(t testing.TB) *host.Plugin {
	t.Helper()
	shared.Lock()
	defer shared.Unlock()
	if shared.users == 0 || shared.process.Exited() {
		shared.process = start(t, nil)
	}
	shared.users++
	t.Cleanup(func() {
		shared.Lock()
		defer shared.Unlock()
		if shared.users--; shared.users == 0 {
			shared.process.Close()
		}
	})
	return shared.process
}
