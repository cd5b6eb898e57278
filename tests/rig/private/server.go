package private

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// Server is a 2.x server or cluster. It stops when the test ends.
type Server struct {
	// Nodes has an entry for each DataNode.
	Nodes []rig.Server

	t        testing.TB
	commands io.Writer
	answers  *json.Decoder
}

// Start takes the ServerOptions of scripts/servers/plans.ts.
func Start(t testing.TB, options rig.JSON) *Server {
	t.Helper()
	argument, err := json.Marshal(options)
	require.NoError(t, err)
	launcher := exec.Command("node", "--import", "tsx", "scripts/servers/private.ts", string(argument))
	launcher.Dir, launcher.Stderr = rig.Root(), os.Stderr
	in, err := launcher.StdinPipe()
	require.NoError(t, err)
	out, err := launcher.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, launcher.Start())
	t.Cleanup(func() {
		_ = in.Close()
		_ = launcher.Wait()
	})

	s := &Server{t: t, commands: in, answers: json.NewDecoder(out)}
	for i, address := range s.answer() {
		s.Nodes = append(s.Nodes, rig.Server{Name: fmt.Sprint("node ", i), Address: address, Tick: time.Millisecond, Major: 2})
	}
	return s
}

// Kill ends a DataNode without warning.
func (s *Server) Kill(node int) { s.command("kill", node) }

// Restart brings a DataNode back, with its port and data.
func (s *Server) Restart(node int) { s.command("start", node) }

func (s *Server) command(verb string, node int) {
	_, err := fmt.Fprintln(s.commands, verb, node)
	require.NoError(s.t, err)
	s.answer()
}

func (s *Server) answer() []string {
	var answer struct {
		Addresses []string
		Error     string
	}
	require.NoError(s.t, s.answers.Decode(&answer), "the server's launcher ended")
	require.Empty(s.t, answer.Error)
	return answer.Addresses
}
