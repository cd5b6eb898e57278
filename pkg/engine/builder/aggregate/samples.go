package aggregate

import (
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
	sketch  *ddsketch.DDSketch
	results map[float64]neighbourValues
	// estimated says that results come from a sketch.
	estimated bool
}

// neighbourValues is the two values that a percentile lies between, and how far toward the upper one.
type neighbourValues struct{ lower, upper, fraction float64 }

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
	if bucket.sketch != nil {
		addToSketch(bucket.sketch, value)
		return
	}
	bucket.values = append(bucket.values, value)
	s.kept++
}

func (s *samples) startSketch(bucket *sample) {
	bucket.sketch, _ = ddsketch.NewDefaultDDSketch(sketchAccuracy) // The accuracy is valid.
	for _, value := range bucket.values {
		addToSketch(bucket.sketch, value)
	}
	s.kept -= len(bucket.values)
	bucket.values, s.sketched = nil, true
}

// addToSketch takes an infinity for the largest value that a sketch can hold.
func addToSketch(sketch *ddsketch.DDSketch, value float64) {
	largest := sketch.MaxIndexableValue()
	_ = sketch.Add(max(-largest, min(value, largest)))
}

func (s *samples) keepOnly(bucket *sample, percentiles []float64) {
	if bucket.values == nil && bucket.sketch == nil {
		return
	}
	results := make(map[float64]neighbourValues, len(percentiles))
	for _, percent := range percentiles {
		results[percent] = bucket.percentile(percent)
	}
	s.kept -= len(bucket.values)
	*bucket = sample{results: results, estimated: bucket.sketch != nil}
}

// merge takes a bucket that holds only its results as the whole of bucket i.
func (s *samples) merge(i int, other *sample) {
	bucket := &s.buckets[i]
	if other.results != nil {
		bucket.results, bucket.estimated = other.results, other.estimated
		s.sketched = s.sketched || other.estimated
	}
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

func (s *sample) percentile(percent float64) neighbourValues {
	if s.results != nil {
		return s.results[percent]
	}
	if s.sketch != nil {
		// A sketch gives the value at the rank below, so the one above is asked for by its own rank.
		last := s.sketch.GetCount() - 1
		rank, fraction := math.Modf(percent / 100 * last)
		lower, _ := s.sketch.GetValueAtQuantile(min(1, (rank+0.25)/last))
		upper, _ := s.sketch.GetValueAtQuantile(min(1, (rank+1.25)/last))
		return neighbourValues{lower, upper, fraction}
	}
	slices.Sort(s.values)
	rank, fraction := math.Modf(percent / 100 * float64(len(s.values)-1))
	return neighbourValues{s.values[int(rank)], s.values[min(int(rank)+1, len(s.values)-1)], fraction}
}

func percentileFunction(name string, percent float64) Function {
	value := func(b *Buckets, i int, _ Timeline) (float64, bool) {
		if b.Count[i] == 0 {
			return 0, false
		}
		between := b.samples.buckets[i].percentile(percent)
		lower, upper := between.lower, between.upper
		if b.Type == column.Float {
			lower, upper = column.Widen(float32(lower)), column.Widen(float32(upper))
		}
		if lower == upper || between.fraction == 0 {
			return lower, true
		}
		return RoundedSum(lower+between.fraction*(upper-lower), 2), true
	}
	return Function{Name: name, Needs: Samples, Percentile: percent, result: perBucket(value)}
}

// KeptSamples returns how many values are in memory for percentiles.
func (b *Buckets) KeptSamples() int {
	if b.samples == nil {
		return 0
	}
	return b.samples.kept
}

// IsSketched reports whether some percentile is an estimate.
func (b *Buckets) IsSketched() bool { return b.samples != nil && b.samples.sketched }
