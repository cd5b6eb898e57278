package client

import (
	"context"
	"errors"
	"io"
	"testing"

	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func open(t *testing.T, addresses ...string) *iotdb.Client {
	c := iotdb.New(iotdb.Config{Addresses: addresses, Password: "root"})
	t.Cleanup(c.Close)
	return c
}

type result struct {
	iotdb.Header
	times   []int64
	columns []column.Column
}

func tryRead(ctx context.Context, c *iotdb.Client, statement iotdb.Statement) (r result, err error) {
	err = c.Read(ctx, statement, func(rows *iotdb.Rows) error {
		r = result{Header: rows.Header, columns: make([]column.Column, len(rows.Types))}
		for i, kind := range rows.Types {
			r.columns[i].Type = kind
		}
		for {
			block, err := rows.Next()
			if errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return err
			}
			r.times = append(r.times, block.Times...)
			for i := range block.Columns {
				r.columns[i].Append(&block.Columns[i], 0, block.Len)
			}
		}
	})
	return r, err
}

func read(t *testing.T, c *iotdb.Client, statement iotdb.Statement) result {
	t.Helper()
	r, err := tryRead(t.Context(), c, statement)
	require.NoError(t, err)
	return r
}

func tree(sql string) iotdb.Statement { return iotdb.Statement{SQL: sql} }

func table(sql string) iotdb.Statement {
	return iotdb.Statement{SQL: sql, Model: iotdb.Table, Database: rig.TableDatabase}
}

// always holds the two time bounds that 1.0.1 needs.
const always = " where time >= 0 and time < 100000000"

// ramp writes v = 2 * time for the times 0 to n-1, and returns its device.
func ramp(t *testing.T, s rig.Server, n int) (device string, times, values []int64) {
	for i := range int64(n) {
		times, values = append(times, i), append(values, 2*i)
	}
	device = rig.Prefix(t) + ".d"
	s.Insert(t, device, "v", times, values)
	return device, times, values
}
