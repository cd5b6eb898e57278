package builder

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

var (
	errSchemaChanged = errors.New("IoTDB sent other columns than its schema lists, so the series may have just changed. Run the query again.")
	// errEnough ends a scan early without failing it.
	errEnough = errors.New("enough rows")
)

// scan is one statement over a batch, read into a state for each device.
type scan[State any] struct {
	sql string
	// timed says that the rows have a time, and columns is the number of value columns.
	timed   bool
	columns int
	// start, if set, is called before each attempt.
	start func()
	open  func(device string, tally *read.Tally) (State, error)
	// visit gets a run of one device's rows, which is valid only during the call.
	visit func(state State, times []int64, columns []column.Column, tally *read.Tally) error
	// passing says that the states are folded into something else, which is counted instead.
	passing bool
}

func (s scan[State]) run(ctx context.Context, j *job, b *batch) (states map[string]State, err error) {
	keys, lead := b.KeyCount(), b.KeyCount()
	if s.timed && b.Model == iotdb.Table {
		lead++
	}
	statement := j.statement(s.sql, lead+s.columns)
	if j.preview {
		return map[string]State{}, nil
	}
	err = j.reader.Stream(ctx, statement, func(rows *iotdb.Rows, tally *read.Tally) (err error) {
		defer func() {
			if read.Postponed(err) {
				states = nil
			}
		}()
		if states = map[string]State{}; s.start != nil {
			s.start()
		}
		if s.passing {
			defer tally.Return()
		}
		run := make([]column.Column, s.columns)
		return read.EachBlock(rows, func(block *iotdb.Block) error {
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
				state, err := s.stateOf(states, b, block.Columns[:keys], from, tally)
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
				if err := s.visit(state, runTimes, run, tally); err != nil {
					return err
				}
			}
			return nil
		})
	})
	switch {
	case errors.Is(err, errEnough):
		return states, nil
	case lacksMeasurement(b, err):
		j.notice(frames.Warning("Devices that lack a measurement in the condition are left out."))
		return map[string]State{}, nil
	}
	return states, err
}

func (s scan[State]) stateOf(states map[string]State, b *batch, keys []column.Column, row int, tally *read.Tally) (state State, err error) {
	device, err := b.deviceAt(keys, row)
	if err != nil {
		return state, err
	}
	state, seen := states[device]
	if !seen {
		if err = read.CheckSeries((len(states) + 1) * len(b.Types)); err == nil {
			state, err = s.open(device, tally)
		}
		states[device] = state
	}
	return state, err
}

func (b *batch) deviceAt(keys []column.Column, row int) (string, error) {
	switch {
	case b.Model == iotdb.Table:
		return keyOf(keys, row), nil
	case len(keys) == 0:
		return b.devices[0], nil
	case slices.Contains(b.devices, keys[0].Strings[row]):
		return keys[0].Strings[row], nil
	}
	path, err := sqltext.ParsePath(b.Traits.TreeDialect, keys[0].Strings[row])
	if err != nil || !slices.Contains(b.devices, path.String()) {
		return "", errSchemaChanged
	}
	return path.String(), nil
}

// lacksMeasurement recognises how 0.12 and 0.13 refuse a condition that later servers find false.
func lacksMeasurement(b *batch, err error) bool {
	refusal, ok := errors.AsType[*iotdb.Error](err)
	return ok && b.OnValues && !b.Traits.AcrossDevices &&
		(strings.Contains(refusal.Reason, "Unknown time series") || strings.HasSuffix(refusal.Reason, "] does not exist"))
}
