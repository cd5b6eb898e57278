package aggregate

import "github.com/native-iotdb/native-iotdb-datasource/pkg/column"

// changesPerBucket is how many changes a bucket keeps once they are too many: its first two and its last.
// So a short alarm still shows, and the state that the bucket ends in is right.
const changesPerBucket = 3

// states holds the points at which a series of booleans or text changes, after each bucket's first point.
type states struct {
	// changes is nil for a bucket without any.
	changes []*Picks
	kept    int
}

func (s *states) add(i int, t int64, values *column.Column, row, most int) {
	if s.changes[i] == nil {
		s.changes[i] = &Picks{Values: column.Column{Type: values.Type, Nulls: []bool{}}}
	}
	own := s.changes[i]
	last := len(own.Times) - 1
	if s.kept >= most && last+1 >= changesPerBucket {
		own.Set(last, t, values, row)
		return
	}
	if last >= 0 {
		own.cloneText(last)
	}
	own.append(t, values, row)
	s.kept++
}

func (s *states) size() int {
	const overhead = 250
	size := 8 * len(s.changes)
	for _, own := range s.changes {
		if own != nil {
			size += overhead + own.size()
		}
	}
	return size
}

// StatePoints returns the points at which the series changes, and its last point. If those are more than most, each
// bucket gives only changesPerBucket. isComplete is false if the buckets have dropped changes that would now fit.
func (b *Buckets) StatePoints(most int) (times []int64, values column.Column, isComplete bool) {
	all := Picks{Values: column.Column{Type: b.Type, Nulls: []bool{}}}
	thinned, total, previous := all, 0, -1
	for i, count := range b.Count {
		if count == 0 {
			continue
		}
		start := len(all.Times)
		if previous < 0 || !b.Last.Values.Same(previous, &b.First.Values, i) {
			all.append(b.First.Times[i], &b.First.Values, i)
			total++
		}
		if own := b.states.changes[i]; own != nil {
			for row, t := range own.Times {
				all.append(t, &own.Values, row)
			}
		}
		for row := start; row < len(all.Times); row++ {
			if row < start+changesPerBucket-1 || row == len(all.Times)-1 {
				thinned.append(all.Times[row], &all.Values, row)
			}
		}
		total, previous = total+int(b.changes[i]), i
	}
	kept := &all
	isComplete = total == len(all.Times)
	if total >= most {
		kept, isComplete = &thinned, true
	}
	if previous >= 0 {
		kept.append(b.Last.Times[previous], &b.Last.Values, previous)
	}
	times, values = PointsOf(b.Type, kept)
	return times, values, isComplete
}

func (p *Picks) append(t int64, values *column.Column, row int) {
	p.Times = append(p.Times, t)
	p.Values.Append(values, row, row+1)
}
