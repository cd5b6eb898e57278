package fetch

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

var (
	errSchemaChanged = errors.New("IoTDB sent other columns than its schema lists, so the series may have just " +
		"changed. Run the query again.")
	// errEnough ends a scan early without failing it.
	errEnough = errors.New("enough rows")
)

// scan is one statement over a batch, read into a state for each device.
type scan[State any] struct {
	sql func(*Batch) string
	// form describes a statement that selects aggregates. It is empty for one that selects points.
	form string
	// timed says that the rows have a time, and columns is the number of value columns.
	timed   bool
	columns int
	// start, if set, is called before each attempt.
	start func()
	open  func(device string, usage *limits.Usage) (State, error)
	// visit gets a run of one device's rows, which is valid only during the call.
	visit func(state State, times []int64, columns []column.Column, usage *limits.Usage) error
	// transient says that the states are aggregated into something else, which is counted instead.
	transient bool
}

// run reads all of a batch's devices with one statement, or else each with its own. ALIGN BY DEVICE
// fails on views, on some aggregates over templates, and on old servers if a device lacks a measurement.
func (s scan[State]) run(ctx context.Context, f Fetcher, b *Batch) (states map[string]State, err error) {
	if !b.byDevice() {
		return s.runStatement(ctx, f, b)
	}
	err = f.withFallback(b, "ALIGN BY DEVICE with "+cmp.Or(s.form, "points"), func() (err error) {
		states, err = s.runStatement(ctx, f, b)
		return err
	}, func() error {
		states = map[string]State{}
		for i := range b.From {
			one := *b
			one.From, one.Devices = b.From[i:i+1], b.Devices[i:i+1]
			own, err := s.runStatement(ctx, f, &one)
			if err != nil {
				return err
			}
			maps.Copy(states, own)
		}
		return nil
	})
	return states, err
}

func (s scan[State]) runStatement(ctx context.Context, f Fetcher, b *Batch) (states map[string]State, err error) {
	keys, lead := b.keyCount(), b.keyCount()
	if s.timed && b.Model == iotdb.Table {
		lead++
	}
	statement := f.statement(b, s.sql(b), lead+s.columns)
	if f.DryRun {
		return map[string]State{}, nil
	}
	err = f.Reader.Stream(ctx, statement, func(rows *iotdb.Rows, usage *limits.Usage) (err error) {
		defer func() {
			if limits.IsWaitingForMemory(err) {
				states = nil
			}
		}()
		states = map[string]State{}
		if s.start != nil {
			s.start()
		}
		if s.transient {
			defer usage.Release()
		}
		run := make([]column.Column, s.columns)
		return rows.EachBlock(func(block *iotdb.Block) error {
			if len(block.Columns) != lead+s.columns {
				return errSchemaChanged
			}
			times := block.Times
			if lead > keys {
				times = block.Columns[keys].Int64s
			}
			for from, to := 0, 0; from < block.Len; from = to {
				to = block.Len
				for k := range keys {
					to = block.Columns[k].RunEnd(from, to)
				}
				state, err := s.stateOf(states, f, b, block.Columns[:keys], from, usage)
				if err != nil {
					return err
				}
				for i := range run {
					run[i] = block.Columns[lead+i].Slice(from, to)
				}
				var runTimes []int64
				if s.timed {
					runTimes = times[from:to]
				}
				if err := s.visit(state, runTimes, run, usage); err != nil {
					return err
				}
			}
			return nil
		})
	})
	switch {
	case errors.Is(err, errEnough):
		return states, nil
	case b.OnValues && !b.byDevice() && b.Traits.RefusesUnknownMeasurement && iotdb.IsUnknownMeasurement(err):
		f.Log.AddNotice(frames.Warning("Devices that lack a measurement in the condition are left out."))
		return map[string]State{}, nil
	}
	return states, err
}

func (s scan[State]) stateOf(
	states map[string]State, f Fetcher, b *Batch, keys []column.Column, row int, usage *limits.Usage,
) (state State, err error) {
	device, err := b.deviceAt(keys, row)
	if err != nil {
		return state, err
	}
	state, seen := states[device]
	if !seen {
		if err = f.checkSeries((len(states) + 1) * len(b.Types)); err == nil {
			state, err = s.open(device, usage)
		}
		states[device] = state
	}
	return state, err
}

func (f Fetcher) checkSeries(series int) error {
	if f.MergesDevices {
		return limits.CheckMergedSeries(series)
	}
	return limits.CheckSeries(series)
}

func (b *Batch) deviceAt(keys []column.Column, row int) (string, error) {
	switch {
	case b.Model == iotdb.Table:
		return column.RowKey(keys, row), nil
	case len(keys) == 0:
		return b.Devices[0], nil
	case slices.Contains(b.Devices, keys[0].Strings[row]):
		return keys[0].Strings[row], nil
	}
	path, err := sqltext.ParsePath(b.Traits.TreeDialect, keys[0].Strings[row])
	if err != nil || !slices.Contains(b.Devices, path.String()) {
		return "", errSchemaChanged
	}
	return path.String(), nil
}

func isListedType(sent, listed column.Type) bool {
	return sent == listed || (sent.Textual() && listed.Textual())
}
