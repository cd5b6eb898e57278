package frames

import (
	"cmp"
	"context"
	"slices"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Paging picks the rows of a table or a log.
type Paging struct {
	Descending bool
	// ByDevice orders the rows by device first.
	ByDevice bool
	// Limit is 0 for all rows.
	Limit int
}

// notice tells of the rows past the limit.
func (p Paging) notice(timed bool) Notice {
	switch {
	case !timed:
		return Warning(messages.OnlyFirstRowsByName.With(p.Limit))
	case p.Descending:
		return Info(messages.OnlyLatestRows.With(p.Limit))
	default:
		return Info(messages.OnlyFirstRows.With(p.Limit))
	}
}

// joined is series laid side by side: a row for each device and time, and a
// column for each measurement and aggregate.
type joined struct {
	// devices holds one series of each device, for its path and labels.
	devices []Series
	device  []int
	// times is nil when the series have none.
	times   []int64
	columns []joinedColumn
	notices []Notice
}

type joinedColumn struct {
	name, unit string
	// heading is set if the name alone would mislead.
	heading string
	values  column.Column
}

// cell is one value of a series. repeat counts earlier values of that series at
// the same time, which a series merged from several devices has.
type cell struct {
	time                        int64
	device, repeat, series, row int32
}

// join tells reserve how many cells will be empty, before it makes any.
func join(ctx context.Context, series []Series, paging Paging, reserve func(context.Context, int64) error) (*joined, error) {
	j := &joined{}
	cells, err := mergeCells(ctx, series, j.numberDevices(series), paging)
	if err == nil && len(series) > 0 && series[0].RowRanks != nil {
		rank := func(c cell) int { return series[c.series].RowRanks[c.row] }
		err = sortUntilDone(ctx, cells, func(a, b cell) int { return cmp.Or(rank(a)-rank(b), paging.compareRows(&a, &b)) })
	}
	if err != nil {
		return nil, err
	}
	cells = j.addRows(series, cells, paging)
	columnOf, offsets := j.stack(series)
	if err := reserve(ctx, max(0, int64(len(j.device))*int64(len(j.columns))-int64(len(cells)))); err != nil {
		return nil, err
	}
	picks := make([][]int, len(j.columns))
	for k := range picks {
		picks[k] = slices.Repeat([]int{-1}, len(j.device))
	}
	row := 0
	for i, c := range cells {
		if i > 0 && !c.sharesRow(cells[i-1]) {
			row++
		}
		picks[columnOf[c.series]][row] = offsets[c.series] + int(c.row)
	}
	for k := range j.columns {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		j.columns[k].values, picks[k] = j.columns[k].values.Take(picks[k]), nil
	}
	return j, nil
}

func (c cell) sharesRow(other cell) bool {
	return c.time == other.time && c.device == other.device && c.repeat == other.repeat
}

func (p *Paging) compareRows(a, b *cell) int {
	switch {
	case a.device != b.device && (p.ByDevice || a.time == b.time):
		return cmp.Compare(a.device, b.device)
	case a.time == b.time:
		return cmp.Compare(a.repeat, b.repeat)
	case p.Descending:
		return cmp.Compare(b.time, a.time)
	default:
		return cmp.Compare(a.time, b.time)
	}
}

// sortUntilDone sorts, unless ctx ends first. From then on all cells count as equal, which ends a sort in one pass.
func sortUntilDone(ctx context.Context, cells []cell, compare func(a, b cell) int) (err error) {
	const comparisonsPerCheck = 1 << 16
	comparisons := 0
	slices.SortFunc(cells, func(a, b cell) int {
		if comparisons++; comparisons%comparisonsPerCheck == 0 {
			err = ctx.Err()
		}
		if err != nil {
			return 0
		}
		return compare(a, b)
	})
	return err
}

// addRows makes a row of each run of sorted cells, up to the limit. It returns the cells of those rows.
func (j *joined) addRows(series []Series, cells []cell, paging Paging) []cell {
	startsRow := func(i int) bool { return i == 0 || !cells[i].sharesRow(cells[i-1]) }
	rows, end := 0, 0
	for ; end < len(cells); end++ {
		if !startsRow(end) {
			continue
		}
		if paging.Limit > 0 && rows == paging.Limit {
			break
		}
		rows++
	}
	j.device = make([]int, 0, rows)
	for i, c := range cells[:end] {
		if !startsRow(i) {
			continue
		}
		if j.device = append(j.device, int(c.device)); series[c.series].Times != nil {
			j.times = append(slices.Grow(j.times, rows-len(j.times)), c.time)
		}
	}
	if end < len(cells) {
		j.notices = append(j.notices, paging.notice(j.times != nil))
	}
	return cells[:end]
}

// numberDevices lists the devices, and returns the number of each series' own.
func (j *joined) numberDevices(series []Series) []int32 {
	own, numbers := make([]int32, len(series)), map[string]int32{}
	for i, one := range series {
		key := one.deviceLabels().String()
		if _, seen := numbers[key]; !seen {
			numbers[key] = int32(len(j.devices))
			j.devices = append(j.devices, one)
		}
		own[i] = numbers[key]
	}
	return own
}

// stack puts the values of all series of one name end to end in one column, and
// says where each series went. Devices may give one name different types.
func (j *joined) stack(series []Series) (columnOf, offsets []int) {
	numbers := map[string]int{}
	for _, one := range series {
		name := one.columnName()
		k, seen := numbers[name]
		if !seen {
			k, numbers[name] = len(j.columns), len(j.columns)
			j.columns = append(j.columns, joinedColumn{name: name, unit: one.Unit, heading: one.heading(name),
				values: column.Column{Type: one.Values.Type}})
		}
		target := &j.columns[k]
		target.values.Type = column.CommonType(target.values.Type, one.Values.Type)
		if target.unit != one.Unit {
			target.unit = ""
		}
		columnOf = append(columnOf, k)
	}
	for i, one := range series {
		target := &j.columns[columnOf[i]].values
		values := one.Values.As(target.Type)
		offsets = append(offsets, target.Len())
		target.Append(&values, 0, values.Len())
	}
	return columnOf, offsets
}

func (s Series) columnName() string {
	// A series that is split by its own value would share its name with the column of that value.
	isTaken := slices.Contains(s.ValueLabels, s.Name)
	switch {
	case (s.Labels[AggregateLabel] != "" || isTaken) && s.Aggregate != "" && s.Name == s.Measurement:
		return s.Aggregate + "(" + s.Name + ")"
	case isTaken:
		return "_" + s.Name
	}
	return s.Name
}

func (s Series) heading(columnName string) string {
	if s.IsOtherQuantity && columnName == s.Measurement {
		return s.Aggregate + "(" + s.Name + ")"
	}
	return ""
}

// deviceLabels returns the labels that name the device, and not the measurement.
func (s Series) deviceLabels() data.Labels {
	labels := data.Labels{}
	if s.Device != nil {
		labels[DeviceLabel] = s.Device.String()
	}
	for _, tag := range s.Tags {
		if value, ok := s.Labels[tag]; ok {
			labels[tag] = value
		}
	}
	return labels
}
