package timeline

import (
	"context"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
)

// Summary can stand in for the points of some signals of one device.
type Summary struct {
	// Cells are in milliseconds. Each lies in one bucket, and in it the group and the weights stay the same.
	Cells calendar.Grid
	// Signals has an entry for each of the spec's, which is nil if that has no summary or no points.
	Signals []*aggregate.Buckets
}

// summaryTaker is a consumer that needs more of a summary than its ends.
type summaryTaker interface {
	// takeSummary takes some cells, before the chunks that cover them.
	takeSummary(summary *Summary, cells calendar.Run)
}

// summarize gives the timeline a part of its summary. With ends, those go through it like any other points.
func (t *Timeline) summarize(summary *Summary, part calendar.Range, ends bool) {
	cells := calendar.Run{From: summary.Cells.Find(part.From), To: summary.Cells.Find(part.End-1) + 1}
	for signal, buckets := range summary.Signals {
		if buckets == nil {
			continue
		}
		if t.holders[signal].hasSummary = true; ends {
			t.queue(signal, buckets.Ends(cells), true)
		}
	}
	t.summarized = append(t.summarized, t.spec.ticks(part.From), t.spec.ticks(part.End))
	if taker, takes := t.consumer.(summaryTaker); takes {
		taker.takeSummary(summary, cells)
	}
}

// readTails returns the last points of a feed's summarized series that may have fallen silent by the range's end.
func (r *Reader) readTails(ctx context.Context, feed Feed, after source.Points) (source.Points, error) {
	if !r.NeedsEnds || r.Parts == nil || !feed.IsSummarized {
		return nil, nil
	}
	var wanted []source.SeriesID
	for device, summary := range r.Summaries {
		for field, signal := range feed.Signals {
			s, id, next := summary.Signals[signal], feed.SeriesOf(device, field), int64(never)
			if s == nil || !r.Spec.Signals[signal].FindsOutages {
				continue
			}
			if later := after[id]; later.Len() > 0 {
				next = later.Times[0]
			}
			last := column.LastRowWhere(0, s.Len(), s.Last.Has)
			if last < 0 {
				continue
			}
			rests := r.Reach.Closing && next == never && (last < s.Len()-1 || s.Count[last] == 1)
			if (rests || r.Spec.MayBeOutage(s.Last.Times[last], next)) && r.wants(device) {
				wanted = append(wanted, id)
			}
		}
	}
	return source.Recent(ctx, r.Source, feed.Batch, column.Distinct(wanted), r.Range.End, RecentPoints, r.Scratch)
}

// Cutter is a consumer that finds the times at which a device's group or one of some weights changes.
type Cutter struct {
	Weights []int
	// Cuts is in no order, and may have times outside the range.
	Cuts []int64
	// Paused holds the stretches in which a signal of the conditions is in an outage.
	Paused []Stretch
}

// Consume takes the next chunk.
func (c *Cutter) Consume(chunk *Chunk) error {
	for _, s := range chunk.Stretches {
		if s.Since == s.From {
			c.Cuts = append(c.Cuts, s.From)
		}
		if s.IsPaused {
			c.Paused = append(c.Paused, s)
		}
	}
	for _, weight := range c.Weights {
		track := &chunk.Tracks[weight]
		for row := 0; row < track.Len(); row = track.Values.RunEnd(row, track.Len()) {
			c.Cuts = append(c.Cuts, track.Times[row])
		}
	}
	return nil
}
