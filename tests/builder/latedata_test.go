package builder

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// A point's value is a float64 for every number type, a bool or a string.
type point struct {
	at    int64
	value any
}

func byTime(a, b point) int { return cmp.Compare(a.at, b.at) }

type device struct {
	site, unit string
	bias       int
	fields     map[string][]point
}

// world is random data on a real server, and the same data in memory.
type world struct {
	server  rig.Server
	model   string
	root    string // the tree's prefix, or the table
	devices []device
	random  *rand.Rand
	// nanShare is the share of DOUBLE and FLOAT values that are NaN.
	nanShare float64
}

var fieldNames = []string{"d", "f", "i", "l", "b", "s"}

// The data spans Berlin's autumn clock change, Lord Howe's half-hour one, and a month's end.
var (
	worldStart = time.Date(2024, 10, 3, 0, 0, 0, 0, time.UTC).UnixMilli()
	worldEnd   = time.Date(2024, 11, 5, 0, 0, 0, 0, time.UTC).UnixMilli()
	hotSpots   = []int64{
		time.Date(2024, 10, 5, 15, 30, 0, 0, time.UTC).UnixMilli(),
		time.Date(2024, 10, 27, 1, 0, 0, 0, time.UTC).UnixMilli(),
		time.Date(2024, 10, 31, 18, 30, 0, 0, time.UTC).UnixMilli(),
	}
	present = time.Now().Truncate(time.Hour).UnixMilli()
)

const (
	minute = 60_000
	hour   = 60 * minute
	day    = 24 * hour
)

func (w *world) pastTime() int64 {
	if w.random.IntN(4) == 0 {
		return worldStart + w.random.Int64N(worldEnd-worldStart)
	}
	return w.timeNear(hotSpots[w.random.IntN(len(hotSpots))])
}

// timeNear mostly returns a whole minute or the millisecond before one, so that points lie on the edges of buckets.
func (w *world) timeNear(middle int64) int64 {
	at := middle + (w.random.Int64N(480)-240)*minute
	return at + []int64{0, 0, -1, w.random.Int64N(minute)}[w.random.IntN(4)]
}

// Quarters add up exactly in any order, also as FLOATs, and survive the two decimals of RLE.
func (w *world) randomValue(field string, bias int) any {
	switch field {
	case "b":
		return w.random.IntN(3) == 0
	case "s":
		return []string{"idle", "run", "fault"}[w.random.IntN(3)]
	case "i", "l":
		return float64(w.random.IntN(40) + bias)
	}
	if w.nanShare > 0 && w.random.Float64() < w.nanShare {
		return math.NaN()
	}
	return float64(w.random.IntN(160))/4 + float64(bias)
}

func newSmallWorld(t *testing.T, s rig.Server, model string) *world {
	w := &world{server: s, model: model, random: rand.New(rand.NewPCG(20241027, 1))}
	w.addPast(t, 300, 120, 6, 40)
	return w
}

// newLargeWorld has series of many pages and result blocks, NaN, and points around the present that are not flushed.
func newLargeWorld(t *testing.T, s rig.Server, model string, seed uint64) *world {
	w := &world{server: s, model: model, random: rand.New(rand.NewPCG(20241027, seed)), nanShare: 0.04}
	w.addPast(t, 60_000, 8000, 6, 40)
	w.add(t, w.devices[0], 500, w.pastTime)
	// Two devices have clocks that run ahead.
	for n, rows := range []int{4000, 300, 5, 40} {
		middle := []int64{present - 4*hour, present, present - 4*hour, present}[n]
		w.add(t, w.devices[n], rows, func() int64 { return w.timeNear(middle) })
	}
	return w
}

// addPast adds a device for each number of rows.
func (w *world) addPast(t *testing.T, rows ...int) {
	w.root = rig.Prefix(t)
	if w.model == "table" {
		w.root = rig.TableName(t)
	}
	// The second device is never above zero, where the table model's max goes wrong.
	for n, bias := range []int{-20, -40, 0, -10} {
		d := device{site: []string{"north", "south"}[n/2], unit: fmt.Sprint("u", n%2), bias: bias, fields: map[string][]point{}}
		w.add(t, d, rows[n], w.pastTime)
		if n%2 == 1 {
			w.flush(t)
		}
		// These arrive late: they fall among the other times, and overwrite some.
		w.add(t, d, 3+10*(n%2), w.pastTime)
		w.devices = append(w.devices, d)
	}
}

// add writes up to the given number of rows. A quarter of their cells is empty.
func (w *world) add(t *testing.T, d device, rows int, randomTime func() int64) {
	unique := map[int64]bool{}
	for range rows {
		unique[randomTime()] = true
	}
	times, columns := slices.Sorted(maps.Keys(unique)), map[string][]any{}
	for _, field := range fieldNames {
		var written []point
		columns[field] = make([]any, len(times))
		for i, at := range times {
			if i == 0 || w.random.IntN(4) > 0 {
				columns[field][i] = w.randomValue(field, d.bias)
				written = append(written, point{at: at, value: columns[field][i]})
			}
		}
		// Of two points at one time, the one just written comes first and stays.
		all := append(written, d.fields[field]...)
		slices.SortStableFunc(all, byTime)
		d.fields[field] = slices.CompactFunc(all, func(a, b point) bool { return a.at == b.at })
	}
	w.insert(t, d, times, columns)
}

func (w *world) flush(t *testing.T) {
	if w.model == "table" {
		w.server.Table(t, "flush "+rig.TableDatabase)
	} else {
		w.server.Tree(t, "flush "+rig.TreeDatabase)
	}
}

func (w *world) insert(t *testing.T, d device, times []int64, columns map[string][]any) {
	typed := rig.JSON{
		"d": pointers(columns["d"], func(v any) float64 { return v.(float64) }),
		"f": pointers(columns["f"], func(v any) float32 { return float32(v.(float64)) }),
		"i": pointers(columns["i"], func(v any) int32 { return int32(v.(float64)) }),
		"l": pointers(columns["l"], func(v any) int64 { return int64(v.(float64)) }),
		"b": pointers(columns["b"], func(v any) bool { return v.(bool) }),
		"s": pointers(columns["s"], func(v any) string { return v.(string) }),
	}
	if w.model == "table" {
		w.server.InsertRows(t, w.root, map[string]string{"site": d.site, "unit": d.unit}, w.server.Times(times...), typed)
		return
	}
	for field, values := range typed {
		w.server.Insert(t, w.root+"."+d.site+"."+d.unit, field, w.server.Times(times...), values)
	}
}

func pointers[T any](values []any, convert func(any) T) []*T {
	out := make([]*T, len(values))
	for i, value := range values {
		if value != nil {
			out[i] = new(convert(value))
		}
	}
	return out
}
