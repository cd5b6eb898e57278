package held

import (
	"math"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
)

// Buckets is a consumer that fills the buckets of a timeline for each group.
type Buckets struct {
	Measuring
	Timeline aggregate.Timeline
	// Percentiles is as in aggregate.Buckets.
	Percentiles []float64

	// Groups holds, by group, the buckets of each measure. A group that has no time in the range is nil.
	Groups [][]*aggregate.Buckets
	// bucket is the one that was asked for last.
	bucket int
}

// Consume takes the next rows.
func (b *Buckets) Consume(rows *Rows) error {
	if rows.Stage == Before {
		b.start(rows)
		return nil
	}
	first := b.bucket
	err := b.consume(rows, b)
	for _, buckets := range b.Groups {
		for _, own := range buckets {
			own.CloneText(max(0, first-1), b.bucket+1)
		}
	}
	return err
}

func (b *Buckets) bucketAt(group int, t int64) (buckets []*aggregate.Buckets, i int, end int64, err error) {
	edges := b.Timeline.Edges
	if t < edges[b.bucket] || t >= edges[b.bucket+1] {
		b.bucket = min(calendar.Grid(edges).Find(t), len(edges)-2)
	}
	for len(b.Groups) <= group {
		b.Groups = append(b.Groups, nil)
	}
	if b.Groups[group] == nil {
		b.Groups[group], err = b.newBuckets(len(edges) - 1)
		for _, own := range b.Groups[group] {
			own.Percentiles = b.Percentiles
		}
	}
	return b.Groups[group], b.bucket, edges[b.bucket+1], err
}

func (b *Buckets) changeGroup(_, to int, t int64) error {
	if to == noGroup || t == b.Plan.Start {
		return nil
	}
	buckets, i, _, err := b.bucketAt(to, t)
	for _, own := range buckets {
		own.AddStart(i)
	}
	return err
}

// Finish gives a series that is not split its buckets, even if the conditions were never true.
func (b *Buckets) Finish(end int64) error {
	if b.Plan.SplitBy < 0 {
		if _, _, _, err := b.bucketAt(0, b.Plan.Start); err != nil {
			return err
		}
	}
	if b.group != noGroup && end >= b.Plan.Start {
		buckets, i, _, err := b.bucketAt(b.group, min(end, b.Plan.Last))
		if err != nil {
			return err
		}
		for k, state := range b.states {
			if !math.IsNaN(state.last) && state.firstInRange != never {
				buckets[k].AddFinalValue(i, state.last)
			}
		}
	}
	for _, buckets := range b.Groups {
		b.close(buckets, b.Timeline, end)
	}
	return nil
}
