package aggregate

import "github.com/native-iotdb/native-iotdb-datasource/pkg/column"

// changesPerBucket is how many changes a bucket keeps once they are too many: its first two and its last.
// So a short alarm still shows, and the state that the bucket ends in is right.
const changesPerBucket = 3

// states holds the rows at which a series of booleans or text changes. A null is a state too.
type states struct {
	// buckets is nil for a bucket without rows.
	buckets []*stateRows
	kept    int
}

// stateRows is a bucket's first row, and its changes after that.
type stateRows struct {
	column.Points
	dropped int
}

func (s *states) add(i int, t int64, values *column.Column, row, most int) {
	if s.buckets[i] == nil {
		s.buckets[i] = &stateRows{}
	}
	own := s.buckets[i]
	switch last := own.Len() - 1; {
	case last < 0:
	case own.Values.SameOrNull(last, values, row):
		return
	case s.kept >= most && last >= changesPerBucket:
		own.Points, own.dropped = own.Slice(0, last), own.dropped+1
	default:
		s.kept++
	}
	own.AppendRow(t, values, row)
}

func (s *states) size() int {
	const overhead = 250
	size := 8 * len(s.buckets)
	for _, own := range s.buckets {
		if own != nil {
			size += overhead + 8*own.Len() + own.Values.Size()
		}
	}
	return size
}

// statePoints returns the rows at which the series changes, and its last point. If those are more than MaxStates, each
// bucket gives only changesPerBucket.
func (b *Buckets) statePoints() (points column.Points, isComplete bool) {
	var all, thinned column.Points
	dropped, last := 0, -1
	for i, own := range b.states.buckets {
		if own == nil {
			continue
		}
		from := 0
		if all.Len() > 0 && all.Values.SameOrNull(all.Len()-1, &own.Values, 0) {
			from = 1
		}
		all.Append(&own.Points, from, own.Len())
		end := min(from+changesPerBucket-1, own.Len())
		thinned.Append(&own.Points, from, end)
		thinned.Append(&own.Points, max(end, own.Len()-1), own.Len())
		dropped += own.dropped
		if b.Last.Has(i) {
			last = i
		}
	}
	points, isComplete = all, dropped == 0
	if all.Len()+dropped >= b.options.MaxStates {
		points, isComplete = thinned, true
	}
	if last >= 0 {
		points.Append(&b.Last.Points, last, last+1)
	}
	return points.Distinct(), isComplete
}
