package memory

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// Source gives a plant's points. It logs each call as a statement, such as "Stream temp 0 60000".
type Source struct {
	plant *Plant
	log   *frames.Log
}

func (s Source) note(call string, b *source.Batch, r calendar.Range) {
	s.log.AddStatement(fmt.Sprint(call, " ", unquoted(strings.Join(b.Fields, ",")), " ", r.From, " ", r.End))
}

// devices returns the batch's machines by their device. In a table, several can share one.
func (s Source) devices(b *source.Batch) (map[string][]*machine, error) {
	passes, err := testOf(b.OnDevices)
	found := map[string][]*machine{}
	plant := s.plant
	if b.Model == iotdb.Table {
		plant = cmp.Or(plant.others[unquoted(b.From[0][strings.LastIndex(b.From[0], ".")+1:])], plant)
	}
	for _, m := range plant.machines {
		var tags []column.Column
		for _, key := range b.Keys {
			tags = append(tags, m.valueAt(unquoted(key), 0))
		}
		device := column.RowKey(tags, 0)
		isWanted := b.Only == nil || slices.ContainsFunc(b.Only, func(key string) bool { return strings.HasPrefix(device, key) })
		if b.Model == iotdb.Tree {
			device, isWanted = m.path(), slices.Contains(b.Devices, m.path())
		}
		if err == nil && isWanted && passes(m, 0) {
			found[device] = append(found[device], m)
		}
	}
	return found, err
}

// read returns each series' points in a range, in ticks, with a null for each that fails the conditions.
func (s Source) read(b *source.Batch, r calendar.Range) (source.Points, error) {
	devices, err := s.devices(b)
	if err != nil {
		return nil, err
	}
	passes, err := testOf(b.Conditions)
	if err != nil {
		return nil, err
	}
	found := source.Points{}
	for device, machines := range devices {
		for field, name := range b.Fields {
			all := column.Points{Values: column.Column{Type: b.Types[field]}}
			for _, m := range machines {
				own := m.signals[unquoted(name)]
				for row := own.Search(0, r.From); row < own.Len() && own.Times[row] < r.End; row++ {
					if at := query.Ticks(own.Times[row], b.Traits.Tick); !b.PicksPoints() || passes(m, own.Times[row]) {
						all.Values.Type = own.Values.Type
						all.AppendRow(at, &own.Values, row)
					} else {
						all.AppendNull(at)
					}
				}
			}
			if all.Len() > 0 {
				found[source.SeriesID{Device: device, Field: field}] = inOrder(all)
			}
		}
	}
	return found, nil
}

// Points gives all rows, even if fewer would do.
func (s Source) Points(
	_ context.Context, b *source.Batch, r calendar.Range, options source.PointOptions, usage *limits.Usage,
) (source.Points, error) {
	s.note("Points", b, r)
	found, err := s.read(b, r)
	for id, all := range found {
		points := all.Take(column.RowsWhere(all.Len(), func(row int) bool {
			return !all.Values.IsNull(row) || (options.WithGaps && (row == 0 || row == all.Len()-1 || !all.Values.IsNull(row-1) || !all.Values.IsNull(row+1)))
		}))
		if options.MostOfSeries > 0 && points.Len() > options.MostOfSeries {
			return nil, source.ErrLongSeries
		}
		if found[id] = points; points.Len() == 0 {
			delete(found, id)
		}
		err = cmp.Or(err, usage.Add(points.Len(), points.Values.TextSize(0, points.Len())))
	}
	return found, err
}

// Stream lays a device's points side by side, as a server does.
func (s Source) Stream(_ context.Context, b *source.Batch, r calendar.Range, to source.Sink) error {
	s.note("Stream", b, r)
	found, err := s.read(b, r)
	for _, device := range source.DevicesOf(maps.Keys(found)) {
		fields := make([]column.Points, len(b.Fields))
		for field := range fields {
			all := found[source.SeriesID{Device: device, Field: field}]
			fields[field] = all.WithoutNulls()
			fields[field].Values.Type = b.Types[field]
		}
		for err == nil {
			times, columns := nextRows(fields, cmp.Or(s.plant.BlockRows, 1000))
			if len(times) == 0 {
				break
			}
			err = to(device, times, columns)
		}
	}
	return err
}

// nextRows takes up to n rows off the front of some fields.
func nextRows(fields []column.Points, n int) (times []int64, columns []column.Column) {
	rows, taken := make([][]int, len(fields)), make([]int, len(fields))
	for len(times) < n {
		next := int64(math.MaxInt64)
		for i, field := range fields {
			if taken[i] < field.Len() {
				next = min(next, field.Times[taken[i]])
			}
		}
		if next == math.MaxInt64 {
			break
		}
		times = append(times, next)
		for i, field := range fields {
			if rows[i] = append(rows[i], -1); taken[i] < field.Len() && field.Times[taken[i]] == next {
				rows[i][len(times)-1] = taken[i]
				taken[i]++
			}
		}
	}
	for i := range fields {
		columns = append(columns, fields[i].Values.Take(rows[i]))
		fields[i] = fields[i].Slice(taken[i], fields[i].Len())
	}
	return times, columns
}

// Nearest goes through each series from one end.
func (s Source) Nearest(_ context.Context, b *source.Batch, search source.Search) (source.Points, error) {
	s.note("Nearest", b, search.Range)
	all, err := s.read(b, search.Range)
	found := source.Points{}
	for id, points := range all {
		rows := column.AllRows(points.Len())
		if search.Last {
			slices.Reverse(rows)
		}
		nearest := slices.IndexFunc(rows, func(row int) bool { return !points.Values.IsNull(row) })
		if nearest < 0 || (search.Adjacent && nearest > 0) {
			continue
		}
		wanted := []int{rows[nearest]}
		if number := slices.IndexFunc(rows, points.Values.Has); search.SkipNaN && number > nearest {
			wanted = append(wanted, rows[number])
		}
		slices.Sort(wanted)
		found[id] = points.Take(wanted)
	}
	return found, err
}

// Summaries adds the points one by one.
func (s Source) Summaries(
	ctx context.Context, b *source.Batch, r calendar.BucketedRange, parts aggregate.Parts,
) (source.Summaries, error) {
	s.note("Summaries", b, r.Range)
	all, err := s.read(b, r.Range)
	found, usage := source.Summaries{}, limits.Unlimited(ctx, b.Traits).Scratch(ctx)
	for id, points := range all {
		points = points.WithoutNulls()
		for field := len(found[id.Device]); field < len(b.Types) && points.Len() > 0; field++ {
			buckets, err := aggregate.New(usage, parts, b.Types[field], r.Grid.Len(), nil)
			if err != nil {
				return nil, err
			}
			found[id.Device] = append(found[id.Device], buckets)
		}
		for row, at := range points.Times {
			found.Of(id).AddRows(r.Grid.Find(query.Millis(at, b.Traits.Tick)), &points, row, row+1)
		}
	}
	return found, err
}

// Devices lists a table's devices.
func (s Source) Devices(_ context.Context, b *source.Batch) ([]string, error) {
	devices, err := s.devices(b)
	return slices.Sorted(maps.Keys(devices)), err
}

// MixesDevices counts the machines with points.
func (s Source) MixesDevices(_ context.Context, b *source.Batch, tags []string, r calendar.Range) (bool, error) {
	each := *b
	each.Keys = slices.Concat(b.Keys, tags)
	pooled, err := s.read(b, r)
	apart, _ := s.read(&each, r)
	return len(apart) > len(pooled), err
}
