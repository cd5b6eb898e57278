package frames

import (
	"cmp"
	"slices"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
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
func (p Paging) notice(timed bool) data.Notice {
	const advice = "Raise the limit or narrow the time range to see the rest."
	switch {
	case !timed:
		return Warning("Only the first %d rows by name are shown. Rows without a time are not ranked: the order applies "+
			"to time, not to values. Remove the limit, and sort the table in the panel.", p.Limit)
	case p.Descending:
		return Info("Only the latest %d rows are shown. "+advice, p.Limit)
	default:
		return Info("Only the first %d rows are shown. "+advice, p.Limit)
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
	notices []data.Notice
}

type joinedColumn struct {
	name, unit string
	values     column.Column
}

// cell is one value of a series. repeat counts earlier values of that series at
// the same time, which a series merged from several devices has.
type cell struct {
	time                        int64
	device, repeat, series, row int32
}

func join(series []Series, paging Paging) joined {
	var j joined
	cells := j.cellsOf(series)
	direction := 1
	if paging.Descending {
		direction = -1
	}
	compareRows := func(a, b cell) int {
		if paging.ByDevice && a.device != b.device {
			return cmp.Compare(a.device, b.device)
		}
		return cmp.Or(direction*cmp.Compare(a.time, b.time), cmp.Compare(a.device, b.device), cmp.Compare(a.repeat, b.repeat))
	}
	slices.SortFunc(cells, compareRows)

	columnOf, offsets := j.stack(series)
	picks := make([][]int, len(j.columns))
	for i, c := range cells {
		if i == 0 || compareRows(cells[i-1], c) != 0 {
			if paging.Limit > 0 && len(j.device) == paging.Limit {
				j.notices = append(j.notices, paging.notice(j.times != nil))
				break
			}
			j.device = append(j.device, int(c.device))
			if series[c.series].Times != nil {
				j.times = append(j.times, c.time)
			}
			for k := range picks {
				picks[k] = append(picks[k], -1)
			}
		}
		picks[columnOf[c.series]][len(j.device)-1] = offsets[c.series] + int(c.row)
	}
	for k := range j.columns {
		j.columns[k].values = j.columns[k].values.Take(picks[k])
	}
	return j
}

func (j *joined) cellsOf(series []Series) []cell {
	var cells []cell
	numbers := map[string]int32{}
	for i, one := range series {
		key := one.deviceLabels().String()
		if _, seen := numbers[key]; !seen {
			numbers[key] = int32(len(j.devices))
			j.devices = append(j.devices, one)
		}
		next := cell{device: numbers[key], series: int32(i)}
		for row := range one.Values.Len() {
			next.row = int32(row)
			if one.Times != nil {
				next.repeat++
				if row == 0 || one.Times[row] != next.time {
					next.time, next.repeat = one.Times[row], 0
				}
			}
			cells = append(cells, next)
		}
	}
	return cells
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
			j.columns = append(j.columns, joinedColumn{name: name, unit: one.Unit,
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
	isTaken := s.ValueLabel != "" && s.Name == s.ValueLabel
	switch {
	case (s.Labels[AggregateLabel] != "" || isTaken) && s.Aggregate != "" && s.Name == s.Measurement:
		return s.Aggregate + "(" + s.Name + ")"
	case isTaken:
		return "_" + s.Name
	}
	return s.Name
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
