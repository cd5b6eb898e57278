package aggregate

import (
	"context"
	"math"
	"slices"

	"github.com/DataDog/sketches-go/ddsketch"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

const (
	// MaxExactSamples is the most values of a bucket that are kept. Beyond it, a sketch stands for them.
	MaxExactSamples = 1_000_000
	// sketchAccuracy is the most by which a sketch's percentile is off, as a share of its value.
	sketchAccuracy = 0.004
)

// samples keeps the values of each bucket, for percentiles.
type samples struct {
	buckets []sample
	// open is the bucket that took the last value, and kept counts the values in memory.
	open, kept int
	// sketched says that some bucket has had more than MaxExactSamples.
	sketched bool
}

// sample holds one bucket's values in one of three forms.
type sample struct {
	values  []float64
	sketch  *ddsketch.DDSketchWithExactSummaryStatistics
	results map[float64]between
}

// between is the two values that a percentile lies between, and how far toward the upper one.
type between struct{ lower, upper, fraction float64 }

// Kept returns how many values are in memory for percentiles.
func (b *Buckets) Kept() int {
	if b.samples == nil {
		return 0
	}
	return b.samples.kept
}

func (s *samples) add(i int, value float64, percentiles []float64) {
	if i != s.open && percentiles != nil {
		s.keepOnly(&s.buckets[s.open], percentiles)
	}
	s.open = i
	s.append(&s.buckets[i], value)
}

func (s *samples) append(bucket *sample, value float64) {
	if len(bucket.values) == MaxExactSamples {
		s.startSketch(bucket)
	}
	if bucket.sketch == nil {
		bucket.values = append(bucket.values, value)
		s.kept++
		return
	}
	// An infinity counts as the largest value that a sketch can hold.
	largest := bucket.sketch.MaxIndexableValue()
	_ = bucket.sketch.Add(max(-largest, min(value, largest)))
}

func (s *samples) startSketch(bucket *sample) {
	values := bucket.values
	bucket.sketch, _ = ddsketch.NewDefaultDDSketchWithExactSummaryStatistics(sketchAccuracy) // The accuracy is valid.
	bucket.values, s.kept, s.sketched = nil, s.kept-len(values), true
	for _, value := range values {
		s.append(bucket, value)
	}
}

func (s *samples) keepOnly(bucket *sample, percentiles []float64) {
	if bucket.values == nil && bucket.sketch == nil {
		return
	}
	results := make(map[float64]between, len(percentiles))
	for _, percent := range percentiles {
		results[percent] = bucket.percentile(percent)
	}
	s.kept -= len(bucket.values)
	*bucket = sample{results: results}
}

func (s *samples) merge(i int, other *sample) {
	bucket := &s.buckets[i]
	if other.sketch != nil {
		if bucket.sketch == nil {
			s.startSketch(bucket)
		}
		_ = bucket.sketch.MergeWith(other.sketch) // Both have the same accuracy.
	}
	for _, value := range other.values {
		s.append(bucket, value)
	}
}

// percentile stays between the lowest and the highest value, also where it is an estimate.
func (s *sample) percentile(percent float64) between {
	switch {
	case s.results != nil:
		return s.results[percent]
	case s.sketch != nil:
		// A sketch gives the value at the rank below, so each rank is asked for from just above it.
		count := s.sketch.GetCount()
		return atRanks(percent, int(count), func(rank int) float64 {
			value, _ := s.sketch.GetValueAtQuantile(min(1, (float64(rank)+0.25)/(count-1)))
			return value
		})
	}
	slices.Sort(s.values)
	return atRanks(percent, len(s.values), func(rank int) float64 { return s.values[rank] })
}

func atRanks(percent float64, count int, valueAt func(rank int) float64) between {
	rank, fraction := math.Modf(percent / 100 * float64(count-1))
	return between{valueAt(int(rank)), valueAt(min(int(rank)+1, count-1)), fraction}
}

func percentile(name string, percent float64) Function {
	values := func(ctx context.Context, b *Buckets, axis *Axis) column.Column {
		ofBucket := func(i int) between { return b.samples.buckets[i].percentile(percent) }
		if axis.Earlier > 0 {
			ofBucket = b.samples.inWindows(percent, axis.Earlier)
		}
		return each(func(b *Buckets, i int, _ *Axis) (float64, bool) {
			if b.Count[i] == 0 || ctx.Err() != nil {
				return 0, false
			}
			found := ofBucket(i)
			value := found.lower
			if found.lower != found.upper && found.fraction != 0 {
				value = column.RoundedSum(found.lower+found.fraction*(found.upper-found.lower), 2)
			}
			if b.Type == column.Float {
				value = column.Widen(float32(value))
			}
			return value, true
		})(ctx, b, axis)
	}
	return Function{Name: name, Parts: AllValues, Percentile: percent, values: values}
}
