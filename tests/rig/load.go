package rig

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/stubs"
)

// Tree runs tree-model statements in order. Any error fails the test.
func (s Server) Tree(t testing.TB, statements ...string) {
	t.Helper()
	require.NoError(t, s.TryTree(t, statements...))
}

// TryTree is Tree for statements that may fail. It stops at the first that does.
func (s Server) TryTree(t testing.TB, statements ...string) error {
	t.Helper()
	return s.run(s.open(t, false), statements)
}

// Table runs table-model statements in order, in TableDatabase. Any error fails the test.
func (s Server) Table(t testing.TB, statements ...string) {
	t.Helper()
	require.NoError(t, s.run(s.openTable(t), statements))
}

func (s Server) run(session *stubs.Session, statements []string) error {
	defer session.Close()
	for _, statement := range statements {
		var err error
		if s.Major == 1 && strings.HasPrefix(strings.ToLower(strings.TrimSpace(statement)), "insert") {
			err = session.Batch([]string{statement}) // 1.0.1 fails on an insert sent as a statement.
		} else {
			err = session.Exec(statement)
		}
		if err != nil {
			return fmt.Errorf("%s: %.300s: %w", s.Name, statement, err)
		}
	}
	return nil
}

// Insert writes one tree series in bulk, and creates it if need be. Times are in the server's ticks, in any order.
// Values is a slice of bool, int32, int64, float32, float64 or string (TEXT), or of pointers to them with nil for no point.
func (s Server) Insert(t testing.TB, device, measurement string, times []int64, values any) {
	t.Helper()
	session := s.open(t, false)
	defer session.Close()
	insert := session.Insert
	if s.Major == 1 {
		insert = session.InsertBySQL
	}
	require.NoError(t, insert(device, measurement, times, values), "%s: %s.%s", s.Name, device, measurement)
}

// InsertRows writes one device's rows in bulk, and creates the table and its columns if need be.
// A tag that is left out is null. Each field is a slice as for Insert; strings are STRING.
func (s Server) InsertRows(t testing.TB, table string, tags map[string]string, times []int64, fields JSON) {
	t.Helper()
	session := s.openTable(t)
	defer session.Close()
	require.NoError(t, session.InsertRows(table, tags, times, fields), "%s: %s", s.Name, table)
}

// ReadTree asks the server itself, with no plugin between.
func (s Server) ReadTree(t testing.TB, statement string) stubs.Result {
	t.Helper()
	return s.read(t, s.open(t, false), statement)
}

// ReadTable is ReadTree for the table model, in TableDatabase.
func (s Server) ReadTable(t testing.TB, statement string) stubs.Result {
	t.Helper()
	return s.read(t, s.openTable(t), statement)
}

func (s Server) read(t testing.TB, session *stubs.Session, statement string) stubs.Result {
	t.Helper()
	defer session.Close()
	result, err := session.Read(statement)
	require.NoError(t, err, "%s: %s", s.Name, statement)
	return result
}
