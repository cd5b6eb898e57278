package timeline

import (
	"context"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// Reader takes the points of one batch's devices from a source to their timelines. It streams one feed, and has the
// others in memory.
type Reader struct {
	Source source.Source
	Spec   *Spec
	// Range is that of the spec, and the margin of its episodes.
	Range calendar.Range
	Reach Reach
	Feeds []Feed
	// Devices are read even if they have no points.
	Devices []string
	// Parts, if set, cut the range. Summaries stand in for the points of some.
	Parts []Part
	// NeedsEnds sends the ends of those summaries through the timeline.
	NeedsEnds bool
	// SetsSparseApart gives the signals with few points a statement of their own.
	SetsSparseApart bool
	// Scratch counts the points that are in memory.
	Scratch func() *limits.Usage
}

// Part is some of the range.
type Part struct {
	calendar.Range
	// IsSummarized says that Summaries, which are of the only feed, stand in for the points. Run is the part's buckets in them.
	IsSummarized bool
	Summaries    source.Summaries
	Run          calendar.Run
}

// reading is one run of a Reader.
type reading[C Consumer] struct {
	*Reader
	open func(*limits.Usage) C
	done func(device string, consumer C, usage *limits.Usage) error
	// streamed indexes the feed that is streamed, or is -1. outside and inPart have an entry for each feed.
	streamed int
	outside  []outside
	inPart   []source.Points
	part     int
	// devices holds nil for those that are done.
	devices map[string]*device[C]
}

type device[C Consumer] struct {
	*Timeline
	consumer C
	usage    *limits.Usage
	// part is the last part whose points in memory it has had.
	part int
}

// Read reads each device into a consumer from open, and calls done as soon as its rows end. What the consumer has counted
// is then given back, so memory does not grow with the number of devices.
func Read[C Consumer](
	ctx context.Context, reader *Reader, open func(*limits.Usage) C, done func(device string, consumer C, usage *limits.Usage) error,
) (err error) {
	if reader.SetsSparseApart && reader.Parts == nil {
		if err := reader.setSparseApart(ctx); err != nil {
			return err
		}
	}
	r := &reading[C]{Reader: reader, open: open, done: done, streamed: reader.streamedFeed(), devices: map[string]*device[C]{}}
	r.outside, err = limits.ParallelMap(ctx, r.Feeds, func(ctx context.Context, feed Feed) (outside, error) {
		if feed.Shared != nil {
			return outside{}, nil
		}
		return r.readOutside(ctx, feed.Batch)
	})
	if err != nil {
		return err
	}
	parts, err := r.parts(ctx)
	for r.part = 0; r.part < len(parts) && err == nil; r.part++ {
		err = r.readPart(ctx, parts[r.part], r.part == len(parts)-1)
	}
	return err
}

// streamedFeed returns the last feed that can be streamed. Points with gaps cannot: they take two reads.
func (r *Reader) streamedFeed() int {
	for i, feed := range slices.Backward(r.Feeds) {
		if feed.Shared == nil && !feed.IsRead && (!r.Reach.Gaps || !feed.Batch.PicksPoints()) {
			return i
		}
	}
	return -1
}

func (r *reading[C]) parts(ctx context.Context) ([]Part, error) {
	if r.Parts != nil {
		return r.Parts, nil
	}
	for i, feed := range r.Feeds {
		if i != r.streamed && !feed.IsRead && feed.Batch.PicksPoints() {
			return r.inParts(ctx, feed.Batch, r.Range)
		}
	}
	return []Part{{Range: r.Range}}, nil
}

func (r *reading[C]) readPart(ctx context.Context, part Part, isLast bool) (err error) {
	usage := r.Scratch()
	defer usage.Release()
	r.inPart = make([]source.Points, len(r.Feeds))
	for i, feed := range r.Feeds {
		if r.inPart[i] = feed.InRange; i == r.streamed || feed.Shared != nil || feed.IsRead {
			continue
		}
		options := source.PointOptions{WithGaps: r.Reach.Gaps && feed.Batch.PicksPoints()}
		if r.inPart[i], err = r.Source.Points(ctx, feed.Batch, part.Range, options, usage); err != nil {
			return err
		}
	}
	if !part.IsSummarized && r.streamed >= 0 {
		if err := r.stream(ctx, part, isLast); err != nil {
			return err
		}
	}
	for _, name := range r.remaining(part, isLast) {
		if err := r.endPart(ctx, name, part, isLast); err != nil {
			return err
		}
	}
	return nil
}

// stream ends a device's part where its rows end. Those of the last device are left to the caller.
func (r *reading[C]) stream(ctx context.Context, part Part, isLast bool) error {
	feed, current := r.Feeds[r.streamed], (*string)(nil)
	return r.Source.Stream(ctx, feed.Batch, part.Range, func(name string, times []int64, columns []column.Column) error {
		if current != nil && *current != name {
			if err := r.endPart(ctx, *current, part, isLast); err != nil {
				return err
			}
		}
		current = &name
		d, err := r.enter(ctx, name)
		if err != nil {
			return err
		}
		if d == nil || times[0] < d.until || !slices.IsSorted(times) {
			return messages.PointsOutOfOrder
		}
		for field, signal := range feed.Signals {
			rows := column.Points{Times: times, Values: columns[field]}
			d.Queue(signal, rows.WithoutNulls())
		}
		if !feed.Batch.MayMixDevices {
			return d.Advance(ctx, times[len(times)-1]+1)
		}
		// The next rows may have the same time as the last of these.
		defer d.copyQueued()
		return d.Advance(ctx, times[len(times)-1])
	})
}

// remaining lists the devices that have something to do in a part.
func (r *reading[C]) remaining(part Part, isLast bool) []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(r.devices)), maps.Keys(part.Summaries))
	for i, found := range r.inPart {
		for id, points := range found {
			// A device whose points all fail the conditions is no part of the result.
			if points.Values.Nulls == nil || slices.Contains(points.Values.Nulls, false) {
				names = append(names, id.Device)
			}
		}
		if isLast {
			names = slices.Concat(names, source.DevicesOf(maps.Keys(r.outside[i].before)))
		}
	}
	if isLast {
		names = append(names, r.Devices...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// enter returns a device that has had the part's points in memory, or nil if it is done.
func (r *reading[C]) enter(ctx context.Context, name string) (*device[C], error) {
	d, isKnown := r.devices[name]
	if !isKnown {
		if err := limits.CheckMergedSeries(len(r.devices) + 1); err != nil {
			return nil, err
		}
		usage := r.Scratch()
		d = &device[C]{consumer: r.open(usage), usage: usage, part: -1}
		d.Timeline, r.devices[name] = New(r.Spec, d.consumer), d
		for i, feed := range r.Feeds {
			if feed.Shared != nil {
				d.Queue(feed.Signals[0], *feed.Shared)
			}
			r.queue(d, name, feed, r.outside[i].before)
		}
		if err := d.Advance(ctx, query.Ticks(r.Range.From, r.Spec.Tick)); err != nil {
			return nil, err
		}
	}
	if d != nil && d.part < r.part {
		d.part = r.part
		for i, feed := range r.Feeds {
			r.queue(d, name, feed, r.inPart[i])
		}
	}
	return d, nil
}

func (r *reading[C]) queue(d *device[C], name string, feed Feed, points source.Points) {
	for field := 0; field < len(feed.Signals) && len(points) > 0; field++ {
		d.Queue(feed.Signals[field], points[source.SeriesID{Device: name, Field: field}])
	}
}

func (r *reading[C]) endPart(ctx context.Context, name string, part Part, isLast bool) error {
	d, err := r.enter(ctx, name)
	if d == nil {
		return err
	}
	if fields := part.Summaries[name]; fields != nil && part.IsSummarized {
		if err := r.addSummaries(d, fields, part.Run); err != nil {
			return err
		}
	}
	err = d.Advance(ctx, query.Ticks(part.End, r.Spec.Tick))
	if d.chunk.IsSummarized = false; err != nil || !isLast {
		return err
	}
	for i, feed := range r.Feeds {
		r.queue(d, name, feed, r.outside[i].after)
	}
	if err := d.Advance(ctx, never); err != nil {
		return err
	}
	r.devices[name] = nil
	defer d.usage.Release()
	return r.done(name, d.consumer, d.usage)
}

// addSummaries gives a Bucketer the points of some buckets. Their ends go through the timeline like any other points.
func (r *reading[C]) addSummaries(d *device[C], fields []*aggregate.Buckets, run calendar.Run) error {
	bySignal := make([]*aggregate.Buckets, len(r.Spec.Types))
	for field, signal := range r.Feeds[0].Signals {
		if bySignal[signal] = fields[field]; r.NeedsEnds {
			d.Queue(signal, fields[field].Ends(run))
		}
	}
	d.chunk.IsSummarized = true
	return Consumer(d.consumer).(*Bucketer).AddSummaries(bySignal, run)
}
