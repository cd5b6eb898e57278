package rig

import (
	"cmp"
	"crypto/rand"
	"errors"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/stubs"
)

// Databases cost a server tens of megabytes each, so all tests share these two.
const (
	TreeDatabase  = "root.t"
	TableDatabase = "t"
)

// Server is a real IoTDB with the account root / root. A test that starts its own fills one in.
type Server struct {
	Name    string
	Address string
	// Tick is the unit of the server's times.
	Tick    time.Duration
	Compact bool
	// Major is the first number of its version: 0 for 0.12.
	Major int
}

// The servers that `npm run servers` starts.
var (
	V2          = Server{Name: "V2", Address: address("V2", "16667"), Tick: time.Millisecond, Major: 2}
	V2Micro     = Server{Name: "V2Micro", Address: address("V2_MICRO", "16668"), Tick: time.Microsecond, Major: 2, Compact: true}
	V2Nano      = Server{Name: "V2Nano", Address: address("V2_NANO", "16669"), Tick: time.Nanosecond, Major: 2}
	V012        = Server{Name: "V012", Address: address("V012", "16670"), Tick: time.Millisecond}
	V012Compact = Server{Name: "V012Compact", Address: address("V012_COMPACT", "16671"), Tick: time.Millisecond, Compact: true}
	V1          = Server{Name: "V1", Address: address("V1", "16672"), Tick: time.Millisecond, Major: 1}

	All = []Server{V2, V2Micro, V2Nano, V012, V012Compact, V1}
	// AllV2 are the servers with the table model: one for each time precision.
	AllV2 = []Server{V2, V2Micro, V2Nano}
)

func address(name, port string) string {
	return cmp.Or(os.Getenv("IOTDB_TEST_"+name), "127.0.0.1:"+port)
}

// Each runs test as a parallel subtest on each of the servers.
func Each(t *testing.T, servers []Server, test func(t *testing.T, s Server)) {
	for _, s := range servers {
		t.Run(s.Name, func(t *testing.T) {
			t.Parallel()
			test(t, s)
		})
	}
}

// Ticks turns epoch milliseconds into the server's unit.
func (s Server) Ticks(millis int64) int64 {
	return millis * int64(time.Millisecond/s.Tick)
}

// Times is Ticks for a list.
func (s Server) Times(millis ...int64) []int64 {
	ticks := make([]int64, len(millis))
	for i, ms := range millis {
		ticks[i] = s.Ticks(ms)
	}
	return ticks
}

// Prefix is a tree path that nothing has written under. Each call gives a new one.
func Prefix(testing.TB) string { return TreeDatabase + "." + uniqueName() }

// TableName is a table that does not exist yet. Each call gives a new one.
func TableName(testing.TB) string { return uniqueName() }

func uniqueName() string { return "x" + strings.ToLower(rand.Text()[:10]) }

// SkipIfQuick leaves a test that needs a server or Java out of `npm run test:quick`.
func SkipIfQuick(t testing.TB) {
	t.Helper()
	if os.Getenv("IOTDB_TEST_QUICK") != "" {
		t.Skip("A quick run has no servers and no Java.")
	}
}

// Require fails the test unless the server answers.
func (s Server) Require(t testing.TB) {
	t.Helper()
	s.open(t, false).Close()
}

func (s Server) open(t testing.TB, table bool) *stubs.Session {
	t.Helper()
	SkipIfQuick(t)
	session, err := stubs.Open(stubs.Target{
		Address: s.Address, Compact: s.Compact, Legacy: s.Major == 0, Table: table, Database: TableDatabase,
	})
	if errors.Is(err, stubs.ErrUnreachable) {
		t.Fatalf("The test server %s is not running at %s. Start it with `npm run servers`. (%v)", s.Name, s.Address, err)
	}
	require.NoError(t, err, "test server %s", s.Name)
	return session
}

var tableDatabases sync.Map // Address → *sync.Once

func (s Server) openTable(t testing.TB) *stubs.Session {
	t.Helper()
	session := s.open(t, true)
	once, _ := tableDatabases.LoadOrStore(s.Address, new(sync.Once))
	once.(*sync.Once).Do(func() {
		// Another test process may be creating it too. If it really is missing, the test's own statement says so.
		// The tree's database comes first: 2.0.1 does not create root.t by itself once a table database t exists.
		tree := s.open(t, false)
		_ = tree.Exec("create database " + TreeDatabase)
		tree.Close()
		_ = session.Exec("create database if not exists " + TableDatabase)
	})
	return session
}
