package live

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// slack is how much more than its gap a series may be read, to save a statement.
const slack = float64(10 * time.Second)

// span is a stretch of time in ns, both ends included.
type span struct{ first, last int64 }

// length is a float because two times can lie further apart than an int64 holds.
func (s span) length() float64 { return float64(s.last) - float64(s.first) }

// gap is where one series has points that were not sent yet.
type gap struct {
	span
	key string
	// latest holds the series' last point.
	latest *frames.Frame
}

// window is one read that covers several gaps.
type window struct {
	span
	gaps     map[string]gap
	shortest float64
}

// windows groups gaps that lie close together. A device whose clock is an hour
// behind, or that spoke after a silent day, gets a read of its own: otherwise
// that hour or day would be read for every other series too.
func windows(gaps []gap) []window {
	slices.SortFunc(gaps, func(a, b gap) int { return cmp.Compare(a.first, b.first) })
	var grouped []window
	for _, g := range gaps {
		if n := len(grouped); n == 0 || !grouped[n-1].take(g) {
			grouped = append(grouped, window{g.span, map[string]gap{g.key: g}, g.length()})
		}
	}
	return grouped
}

func (w *window) take(g gap) bool {
	both, shortest := span{w.first, max(w.last, g.last)}, min(w.shortest, g.length())
	if both.length() > 2*shortest+slack {
		return false
	}
	w.span, w.shortest, w.gaps[g.key] = both, shortest, g
	return true
}

// filters narrow a read to the window's series, by each label that all of them have.
func (w window) filters(model iotdb.Model) []query.Filter {
	values, holders := map[string]map[string]bool{}, map[string]int{}
	for _, g := range w.gaps {
		for key, value := range g.latest.Fields[1].Labels {
			if values[key] == nil {
				values[key] = map[string]bool{}
			}
			values[key][value] = true
			holders[key]++
		}
	}
	var filters []query.Filter
	for _, key := range slices.Sorted(maps.Keys(values)) {
		// In a table, `measurement` names the column and is no tag.
		if holders[key] == len(w.gaps) && (model == iotdb.Tree || key != "measurement") {
			filters = append(filters, query.Filter{
				Key: key, Operator: "=|", Values: slices.Sorted(maps.Keys(values[key])), Literal: true,
			})
		}
	}
	return filters
}
