package timeline

import (
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// Sampling says when and how to take samples.
type Sampling struct {
	Signals []int
	// Times are ascending, and lie in the range.
	Times []int64
	// Linear takes numbers from the line between their neighbours, in place of the held value.
	Linear bool
	// Sloped, if set, does the same for some of the signals, but keeps the held value where there is no such line.
	Sloped []bool
}

// Samples is a value or a null for each time of a Sampling.
type Samples struct {
	Values column.Column
	// Since holds the time of the point that each value comes from.
	Since []int64
	// Elapsed counts the times up to the series' end.
	Elapsed int
}

// Pool takes another device's value wherever that comes from a newer point. Of two at one time, the higher wins.
func (s *Samples) Pool(other *Samples) {
	if s.Values.Nulls == nil {
		s.Values.Nulls = make([]bool, len(s.Since))
	}
	for i, since := range other.Since {
		isNewer := s.Values.IsNull(i) || since > s.Since[i] || (since == s.Since[i] && s.Values.Less(i, &other.Values, i))
		if !other.Values.IsNull(i) && isNewer {
			s.Values.Set(i, &other.Values, i)
			s.Since[i] = since
		}
	}
	s.Elapsed = max(s.Elapsed, other.Elapsed)
}

// Sampler is a consumer that takes each series' value at given times.
type Sampler struct {
	Sampling
	spec    *Spec
	usage   *limits.Usage
	cursors []sampleCursor
	// next indexes the next of Times.
	next   int
	series map[Output]*Samples
}

// sampleCursor is one signal's held value, and the samples that wait for its next point.
type sampleCursor struct {
	track *Track
	row   int
	held  column.Column
	since int64
	// end is the present, or the time of the last point in the range if that is later.
	end     int64
	waiting []waitingSample
}

type waitingSample struct {
	samples *Samples
	index   int
}

// NewSampler returns a consumer that has taken no samples.
func NewSampler(spec *Spec, sampling Sampling, usage *limits.Usage) *Sampler {
	s := &Sampler{Sampling: sampling, spec: spec, usage: usage, series: map[Output]*Samples{}}
	for _, signal := range sampling.Signals {
		s.cursors = append(s.cursors, sampleCursor{held: column.Nulls(spec.TypeOf(signal), 1), end: spec.Now})
	}
	return s
}

// Consume takes the next chunk.
func (s *Sampler) Consume(chunk *Chunk) error {
	for k, signal := range s.Signals {
		c := &s.cursors[k]
		c.track, c.row = &chunk.Tracks[signal], 0
		if last := column.LastRowWhere(0, c.track.Search(0, s.spec.End), c.track.isReading); last >= 0 {
			c.end = max(c.end, c.track.Times[last])
		}
	}
	for _, stretch := range chunk.Stretches {
		for ; s.next < len(s.Times) && s.Times[s.next] < stretch.To; s.next++ {
			for k := 0; k < len(s.cursors) && stretch.IsActive; k++ {
				if err := s.take(Output{stretch.Value, k}); err != nil {
					return err
				}
			}
		}
	}
	for k := range s.cursors {
		s.advance(&s.cursors[k], never)
	}
	return nil
}

// advance passes the rows before a time. The first of them ends the line that the waiting samples lie on.
func (s *Sampler) advance(c *sampleCursor, until int64) {
	end := c.track.Search(c.row, until)
	if end == c.row {
		return
	}
	for i := 0; i < len(c.waiting) && c.track.Values.Has(c.row); i++ {
		left, right := column.Points{Times: []int64{c.since}, Values: c.held}, c.track.Slice(c.row, c.row+1)
		values, row := &c.waiting[i].samples.Values, c.waiting[i].index
		values.Float64s[row], values.Nulls[row] = column.OnLine(&left, &right, s.Times[row]), false
	}
	c.held.SetOrNull(0, &c.track.Values, end-1)
	c.row, c.since, c.waiting = end, c.track.Times[end-1], c.waiting[:0]
}

func (s *Sampler) take(output Output) error {
	c, t := &s.cursors[output.Index], s.Times[s.next]
	if s.advance(c, t+1); !c.held.Has(0) {
		return nil
	}
	isSloped := s.Sloped != nil && s.Sloped[output.Index]
	isLinear, samples := (s.Linear || isSloped) && c.held.Type.Numeric(), s.series[output]
	if samples == nil {
		if len(s.series) == MaxValues*len(s.Signals) {
			return errTooManyValues
		}
		if err := s.usage.Add(len(s.Times), 0); err != nil {
			return err
		}
		kind := c.held.Type
		if isLinear {
			kind = column.Double
		}
		samples = &Samples{Values: column.Nulls(kind, len(s.Times)), Since: make([]int64, len(s.Times))}
		s.series[output] = samples
	}
	if samples.Since[s.next] = c.since; isLinear && c.since != t {
		c.waiting = append(c.waiting, waitingSample{samples, s.next})
	}
	if !isLinear || c.since == t || isSloped {
		samples.Values.Set(s.next, &c.held, 0)
	}
	return nil
}

// Finish returns the series that have had a value. None holds past its series' end.
func (s *Sampler) Finish() map[Output]*Samples {
	for output, samples := range s.series {
		samples.Elapsed, _ = slices.BinarySearch(s.Times, s.cursors[output.Index].end+1)
		for i := samples.Elapsed; i < len(s.Times); i++ {
			samples.Values.Nulls[i] = true
		}
	}
	return s.series
}
