package timeline

import (
	"math"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
)

// slope adds to a meter's areas what lies between each held value and the straight line to the next point.
type slope struct {
	*meter
	// value is that of the last row, or NaN, and since its time.
	value float64
	since int64
	// moments holds, for each bucket since then, the area that a slope of 1 adds to it.
	moments map[bucket]moment
}

// moment has the area up to the series' end apart, since only a point in the range moves that end.
type moment struct{ all, sure float64 }

func (s *slope) startAt(row int) {
	if s.value, s.since, s.moments = math.NaN(), s.track.Times[row], nil; s.track.isReading(row) {
		s.value = s.track.Values.Decimal(row)
	}
}

func (s *slope) awaits(t int64) bool { return !math.IsNaN(s.value) && s.since < t }

// area returns what a slope of 1 adds in the time [from, to).
func (s *slope) area(from, to int64) float64 {
	start, end := column.Distance(s.since, max(from, s.since)), column.Distance(s.since, min(to, s.spec.Stop))
	return max(0, end-start) * (start + end) / 2
}

// add takes the rows [from, to) of a stretch.
func (s *slope) add(within Stretch, own bucket, from, to int) {
	for row := from; row < to; row++ {
		if rate, exists := s.rateTo(row); exists {
			s.credit(own, rate*s.area(within.From, s.track.Times[row]))
			for earlier, m := range s.moments {
				s.credit(earlier, rate*m.all)
			}
		}
		s.startAt(row)
	}
	if own.Buckets == nil || math.IsNaN(s.value) {
		return
	}
	if s.moments == nil {
		s.moments = map[bucket]moment{}
	}
	m := s.moments[own]
	s.moments[own] = moment{m.all + s.area(within.From, within.To), m.sure + s.area(within.From, min(within.To, s.life.End))}
}

// closeRange takes the first row after the range.
func (s *slope) closeRange(row int) {
	if rate, exists := s.rateTo(row); exists {
		for own, m := range s.moments {
			s.credit(own, rate*m.sure)
		}
		if final := min(s.life.End, s.spec.End-1); s.since < final && final < s.track.Times[row] {
			s.final.value += rate * column.Distance(s.since, final)
		}
	}
	s.value, s.moments = math.NaN(), nil
}

func (s *slope) rateTo(row int) (rate float64, exists bool) {
	if !s.track.isReading(row) {
		return 0, false
	}
	rate = (s.track.Values.Decimal(row) - s.value) / column.Distance(s.since, s.track.Times[row])
	return rate, !math.IsNaN(rate) && !math.IsInf(rate, 0)
}

func (s *slope) credit(own bucket, area float64) {
	if own.Buckets == nil {
		return
	}
	if own.Add(aggregate.Area, own.i, area); s.since >= s.spec.Start || s.measuring.StartsFromLast {
		own.Add(aggregate.CountedArea, own.i, area)
	}
}
