package fetch

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

var errSchemaChanged = messages.SchemaChanged

// scan is one statement over a batch.
//
// Every result has one layout. The keys come first: the Device column of a tree batch with several devices, or a
// table's Keys. In the table model the time follows, where there is one. Then come each field's columns.
type scan struct {
	sql func(*source.Batch) string
	// form describes a statement that selects aggregates. It is empty for one that selects points.
	form string
	// timed says that the rows have a time, and columns is the number of value columns.
	timed   bool
	columns int
	// forget, if set, is called before each attempt at some devices, with nil for all. Their rows then come from the start.
	forget func(devices []string)
	// resume, if set, points to the device that must come first after a failure.
	resume *string
	visit  source.Sink
}

// pointScan selects a batch's points.
func (s Server) pointScan(b *source.Batch, r calendar.Range, order rowOrder, limit int) scan {
	sql := func(b *source.Batch) string { return pointsSQL(b, s.spanOf(r), order, limit) }
	return scan{sql: sql, timed: true, columns: len(b.Types)}
}

// scan reads all of a batch's devices with one statement, or else each with its own. ALIGN BY DEVICE
// fails on views, on some aggregates over templates, and on old servers if a device lacks a measurement.
func (s Server) scan(ctx context.Context, b *source.Batch, c scan) error {
	together := func() error { return s.scanStatement(ctx, b, c) }
	if !alignsByDevice(b) {
		return together()
	}
	return s.withFallback(b, "ALIGN BY DEVICE with "+cmp.Or(c.form, "points"), together, func() error {
		devices := b.Devices
		if c.resume != nil && *c.resume != "" {
			devices = column.Distinct(append([]string{*c.resume}, devices...))
		}
		for _, device := range devices {
			if err := s.scanStatement(ctx, b.OnlyDevices([]string{device})[0], c); err != nil {
				return err
			}
		}
		return nil
	})
}

func (s Server) scanStatement(ctx context.Context, b *source.Batch, c scan) error {
	keys := keyCount(b)
	lead := keys
	if c.timed && b.Model == iotdb.Table {
		lead++
	}
	err := s.run(ctx, b, c.sql(b), lead+c.columns, func(rows *iotdb.Rows) error {
		if c.forget != nil {
			c.forget(b.Devices)
		}
		return rows.EachBlock(func(block *iotdb.Block) error { return c.visitBlock(b, block, keys, lead) })
	})
	switch {
	case errors.Is(err, source.ErrEnough):
		return nil
	case b.OnValues && !alignsByDevice(b) && b.Traits.RefusesUnknownMeasurement && iotdb.IsUnknownMeasurement(err):
		s.log.AddNotice(frames.Warning(messages.DevicesLackMeasurement))
		return nil
	}
	return err
}

// visitBlock hands over each run of one device's rows.
func (c scan) visitBlock(b *source.Batch, block *iotdb.Block, keys, lead int) error {
	if len(block.Columns) != lead+c.columns {
		return errSchemaChanged
	}
	for i := 0; i < c.columns && c.form == ""; i++ {
		if sent, listed := block.Columns[lead+i].Type, b.Types[i]; sent != listed && (!sent.Textual() || !listed.Textual()) {
			return errSchemaChanged
		}
	}
	times, run := block.Times, make([]column.Column, c.columns)
	if lead > keys {
		times = block.Columns[keys].Int64s
	}
	for from, to := 0, 0; from < block.Len; from = to {
		to = block.Len
		for k := range keys {
			to = block.Columns[k].RunEnd(from, to)
		}
		device, err := deviceAt(b, block.Columns[:keys], from)
		if err != nil {
			return err
		}
		for i := range run {
			run[i] = block.Columns[lead+i].Slice(from, to)
		}
		var runTimes []int64
		if c.timed {
			runTimes = times[from:to]
		}
		if err := c.visit(device, runTimes, run); err != nil {
			return err
		}
	}
	return nil
}

func deviceAt(b *source.Batch, keys []column.Column, row int) (string, error) {
	switch {
	case b.Model == iotdb.Table:
		return column.RowKey(keys, row), nil
	case len(keys) == 0:
		return b.Devices[0], nil
	}
	if i := slices.Index(b.Devices, keys[0].Strings[row]); i >= 0 {
		return b.Devices[i], nil
	}
	path, err := sqltext.ParsePath(b.Traits.TreeDialect, keys[0].Strings[row])
	if err != nil || !slices.Contains(b.Devices, path.String()) {
		return "", errSchemaChanged
	}
	return path.String(), nil
}

// byDevice holds what a scan has made of each device so far.
type byDevice[State any] map[string]State

// forget is for scan.forget.
func (states byDevice[State]) forget(devices []string) {
	if devices == nil {
		clear(states)
	}
	for _, device := range devices {
		delete(states, device)
	}
}

// get returns a device's state, which open makes for its first rows.
func (states byDevice[State]) get(b *source.Batch, device string, open func() (State, error)) (state State, err error) {
	state, isOpen := states[device]
	if isOpen {
		return state, nil
	}
	if err := limits.CheckMergedSeries((len(states) + 1) * len(b.Types)); err != nil {
		return state, err
	}
	if state, err = open(); err == nil {
		states[device] = state
	}
	return state, err
}
