package builder

import (
	"fmt"
	"maps"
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

func (p point) number() float64 {
	switch value := p.value.(type) {
	case bool:
		return map[bool]float64{true: 1}[value]
	case float64:
		return value
	}
	return 0
}

type device struct {
	site, unit string
	fields     map[string][]point
}

// world is random data on a real server, and the same data in memory.
type world struct {
	server  rig.Server
	model   string
	root    string // the tree's prefix, or the table
	devices []device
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
)

const (
	minute = 60_000
	hour   = 60 * minute
	day    = 24 * hour
)

func randomTime(r *rand.Rand) int64 {
	if r.IntN(4) == 0 {
		return worldStart + r.Int64N(worldEnd-worldStart)
	}
	at := hotSpots[r.IntN(len(hotSpots))] + (r.Int64N(480)-240)*minute
	return at + []int64{0, 0, -1, r.Int64N(minute)}[r.IntN(4)]
}

// Quarters add up exactly in any order, also as FLOATs, and survive the two decimals of RLE.
func randomValue(r *rand.Rand, field string, bias int) any {
	switch field {
	case "b":
		return r.IntN(3) == 0
	case "s":
		return []string{"idle", "run", "fault"}[r.IntN(3)]
	case "i", "l":
		return float64(r.IntN(40) + bias)
	default:
		return float64(r.IntN(160))/4 + float64(bias)
	}
}

func newWorld(t *testing.T, s rig.Server, model string) *world {
	r := rand.New(rand.NewPCG(20241027, 1))
	w := &world{server: s, model: model, root: rig.Prefix(t)}
	if model == "table" {
		w.root = rig.TableName(t)
	}
	// The second device is never above zero, where the table model's max goes wrong.
	for n, bias := range []int{-20, -40, 0, -10} {
		d := device{site: []string{"north", "south"}[n/2], unit: fmt.Sprint("u", n%2), fields: map[string][]point{}}
		stored := map[string]map[int64]any{}
		// The second round arrives late: it falls among the first one's times, and overwrites some.
		for round, rows := range []int{[]int{300, 120, 6, 40}[n], 3 + 10*(n%2)} {
			unique := map[int64]bool{}
			for range rows {
				unique[randomTime(r)] = true
			}
			times, columns := slices.Sorted(maps.Keys(unique)), map[string][]any{}
			for _, field := range fieldNames {
				if round == 0 {
					stored[field] = map[int64]any{}
				}
				for i, at := range times {
					var value any
					if i == 0 || r.IntN(4) > 0 {
						value = randomValue(r, field, bias)
						stored[field][at] = value
					}
					columns[field] = append(columns[field], value)
				}
			}
			w.insert(t, d, times, columns)
			if round == 0 && n%2 == 1 {
				w.flush(t)
			}
		}
		for field, values := range stored {
			for _, at := range slices.Sorted(maps.Keys(values)) {
				d.fields[field] = append(d.fields[field], point{at, values[at]})
			}
		}
		w.devices = append(w.devices, d)
	}
	return w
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
