package timeline

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Reader takes the points of one batch's devices from a source to their timelines. It streams one feed, and has a part
// of each other in memory.
type Reader struct {
	Source source.Source
	Spec   *Spec
	// Range is that of the spec, and the margin of its episodes.
	Range calendar.Range
	Reach Reach
	Feeds []Feed
	// Devices are read even if they have no points. They include all that have a partner.
	Devices []string
	// FewPoints, if not 0, is the most points that a series may have for its feed to be read at once.
	FewPoints int
	// Summarize, if set, is called where some feed has more. It may set the next three.
	Summarize func(context.Context) error
	// Parts, if set, cut the range. In some, Summaries stand in for the points.
	Parts     []Part
	Summaries map[string]*Summary
	// NeedsEnds sends the ends of those summaries through the timeline.
	NeedsEnds bool
	// SetsSparseApart gives the signals with few points a statement of their own.
	SetsSparseApart bool
	// Scratch counts the points that are in memory.
	Scratch func() *limits.Usage
	// ExpectsGaps looks back at once, where a second read would cost much.
	ExpectsGaps bool
	// Assume, if set, takes the assumptions that were made of a device, before it is done.
	Assume func(device string, all []aggregate.Assumption)

	depth depth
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
	parts    []Part
	part     int
	// devices holds nil for those that are done, and for those in asked, which must be read again.
	devices map[string]*device[C]
	asked   map[string]depth
}

type device[C Consumer] struct {
	*Timeline
	consumer C
	usage    *limits.Usage
	// part is the last part whose points in memory it has had.
	part int
	// waiting counts the streamed points that wait for another signal's next one.
	waiting int
}

// Read reads each device into a consumer from open, and calls done as soon as its rows end. What the consumer has counted
// is then given back, so memory does not grow with the number of devices.
func Read[C Consumer](
	ctx context.Context, reader *Reader, open func(*limits.Usage) C, done func(device string, consumer C, usage *limits.Usage) error,
) (err error) {
	usage := reader.Scratch()
	defer usage.Release()
	if err := reader.prepare(ctx, usage); err != nil {
		return err
	}
	for readers := []*Reader{reader}; len(readers) > 0 && err == nil; readers = readers[1:] {
		r := &reading[C]{Reader: readers[0], open: open, done: done, devices: map[string]*device[C]{}, asked: map[string]depth{}}
		err = r.read(ctx)
		readers = append(readers, r.deeper(r.asked)...)
	}
	return err
}

// prepare takes the quickest way that the number of points allows.
func (r *Reader) prepare(ctx context.Context, usage *limits.Usage) (err error) {
	r.Reach = r.Spec.Widen(r.Reach)
	if r.FewPoints > 0 {
		if areAllRead, err := r.readFew(ctx, usage); areAllRead || err != nil {
			return err
		}
	}
	if r.Summarize != nil {
		err = r.Summarize(ctx)
	}
	if err == nil && r.SetsSparseApart && r.Parts == nil {
		return r.setSparseApart(ctx)
	}
	return err
}

func (r *reading[C]) read(ctx context.Context) (err error) {
	r.streamed = r.streamedFeed()
	if r.outside, err = limits.ParallelMap(ctx, r.Feeds, r.readOutside); err != nil {
		return err
	}
	if r.parts, err = r.cutRead(ctx, r.streamed, r.allDevices); err != nil {
		return err
	}
	// The next part is loaded while the timelines take the current one.
	usages, next := [2]*limits.Usage{r.Scratch(), r.Scratch()}, []source.Points(nil)
	defer usages[0].Release()
	defer usages[1].Release()
	load := func(ctx context.Context) (err error) {
		usage := usages[(r.part+1)%2]
		usage.Release()
		next, err = r.load(ctx, r.parts[r.part+1], usage)
		return err
	}
	r.part = -1
	err = load(ctx)
	for r.part = 0; r.part < len(r.parts) && err == nil && !r.isAllPostponed(); r.part++ {
		if r.inPart = next; r.part == len(r.parts)-1 {
			err = r.readPart(ctx)
		} else {
			err = limits.Together(ctx, r.readPart, load)
		}
	}
	if errors.Is(err, source.ErrEnough) {
		return nil
	}
	return err
}

// isAllPostponed reports whether every device is known to need another read.
func (r *reading[C]) isAllPostponed() bool {
	isListed := r.depth > nearestPoint || (len(r.Feeds) > 0 && r.Feeds[len(r.Feeds)-1].Batch.Model == iotdb.Tree)
	goesOn := func(device string) bool { return r.asked[device] == nearestPoint }
	return isListed && len(r.asked) > 0 && len(r.asked) >= len(r.Devices) && !slices.ContainsFunc(r.Devices, goesOn)
}

// advance advances a device's timeline. It returns false if the device must be read again.
func (r *reading[C]) advance(ctx context.Context, name string, d *device[C], known int64) (goesOn bool, err error) {
	err = d.Advance(ctx, known)
	asked, isAsked := errors.AsType[depth](err)
	if !isAsked || r.depth == lastMonth {
		return err == nil, err
	}
	d.usage.Release()
	r.devices[name], r.asked[name] = nil, asked
	return false, nil
}

// load returns a part's points of each feed that is neither streamed nor summarized.
func (r *reading[C]) load(ctx context.Context, part Part, usage *limits.Usage) (_ []source.Points, err error) {
	points := make([]source.Points, len(r.Feeds))
	for i, feed := range r.Feeds {
		if points[i] = feed.InRange; part.Range != r.Range {
			points[i] = r.within(feed.InRange, part.Range)
		}
		feed, hasAny := feed.narrowedTo(part.devices)
		if !hasAny || i == r.streamed || feed.IsRead || (part.IsSummarized && feed.IsSummarized) {
			continue
		}
		options := source.PointOptions{WithGaps: r.Reach.Gaps && feed.Batch.PicksPoints()}
		if points[i], err = r.Source.Points(ctx, feed.Batch, part.Range, options, usage); err != nil {
			return nil, err
		}
	}
	return points, nil
}

func (r *reading[C]) readPart(ctx context.Context) error {
	part := r.parts[r.part]
	if r.streamed >= 0 && (!part.IsSummarized || !r.Feeds[r.streamed].IsSummarized) {
		if err := r.stream(ctx, part); err != nil {
			return err
		}
	}
	devices := part.devices
	if devices == nil {
		devices = r.knownDevices(r.inPart)
	}
	for _, name := range devices {
		if err := r.endPart(ctx, name, part); err != nil {
			return err
		}
	}
	return nil
}

// stream ends a device's part where its rows end. Those of the last device are left to the caller.
func (r *reading[C]) stream(ctx context.Context, part Part) error {
	var current *string
	feed, hasAny := r.Feeds[r.streamed].narrowedTo(part.devices)
	if !hasAny {
		return nil
	}
	return r.Source.Stream(ctx, feed.Batch, part.Range, func(name string, times []int64, columns []column.Column) error {
		if current != nil && *current != name {
			if err := r.endPart(ctx, *current, part); err != nil {
				return err
			}
		}
		current = &name
		d, err := r.enter(ctx, name)
		if err != nil {
			return err
		}
		if _, isPostponed := r.asked[name]; isPostponed {
			return nil
		}
		if d == nil || times[0] < d.known || !slices.IsSorted(times) {
			return messages.PointsOutOfOrder
		}
		for field, signal := range feed.Signals {
			rows := column.Points{Times: times, Values: columns[field]}
			d.Queue(signal, rows.WithoutNulls())
		}
		// The next rows of mixed devices may have the same time as the last of these.
		known := times[len(times)-1]
		if !feed.Batch.MayMixDevices {
			known++
		}
		if goesOn, err := r.advance(ctx, name, d, known); r.isAllPostponed() {
			return source.ErrEnough
		} else if !goesOn {
			return err
		}
		before := d.waiting
		d.waiting = d.keepQueued(feed.Signals)
		return d.usage.Add(d.waiting-before, 0)
	})
}

// allDevices lists them before any part is read. Those of a table are known only by their points.
func (r *reading[C]) allDevices(ctx context.Context) ([]string, error) {
	var names []string
	inMemory := make([]source.Points, len(r.Feeds))
	for i, feed := range r.Feeds {
		if inMemory[i] = feed.InRange; feed.Partners != nil || feed.IsRead || feed.Batch.Model == iotdb.Tree {
			continue
		}
		counts, err := source.Counts(ctx, r.Source, feed.Batch, r.Range)
		if err != nil {
			return nil, err
		}
		names = append(names, source.DevicesOf(counts.Series())...)
	}
	return column.Distinct(append(r.knownDevices(inMemory), names...)), nil
}

// knownDevices lists those that have come up so far, or have some of each feed's points.
func (r *reading[C]) knownDevices(points []source.Points) []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(r.devices)), maps.Keys(r.Summaries))
	for i, found := range points {
		if r.Feeds[i].Partners != nil {
			continue
		}
		for id, own := range found {
			// A device whose points all fail the conditions is no part of the result.
			if own.Values.Nulls == nil || slices.Contains(own.Values.Nulls, false) {
				names = append(names, id.Device)
			}
		}
		names = append(names, source.DevicesOf(maps.Keys(r.outside[i].before))...)
	}
	names = append(names, r.Devices...)
	slices.Sort(names)
	return slices.Compact(names)
}

// enter returns a device that has had the part's points in memory, or nil if it is done.
func (r *reading[C]) enter(ctx context.Context, name string) (*device[C], error) {
	d, isKnown := r.devices[name]
	if !isKnown && r.wants(name) {
		if err := limits.CheckMergedSeries(len(r.devices) + 1); err != nil {
			return nil, err
		}
		usage := r.Scratch()
		d = &device[C]{consumer: r.open(usage), usage: usage, part: -1}
		d.Timeline, r.devices[name] = New(r.Spec, name, d.consumer), d
		for i, feed := range r.Feeds {
			for field, signal := range feed.Signals {
				id := feed.SeriesOf(name, field)
				for h := range d.holdersOf(signal) {
					h.gaps.past, h.gaps.tail = r.outside[i].pastOf(id), r.outside[i].tails[id]
				}
			}
			r.queue(d, name, feed, r.outside[i].before)
		}
		if goesOn, err := r.advance(ctx, name, d, r.Spec.ticks(r.Range.From)); !goesOn {
			return nil, err
		}
	}
	if d != nil && d.part < r.part {
		d.part = r.part
		for i, feed := range r.Feeds {
			r.queue(d, name, feed, r.inPart[i])
		}
		if summary := r.Summaries[name]; summary != nil && r.parts[r.part].IsSummarized {
			d.summarize(summary, r.parts[r.part].Range, r.NeedsEnds)
		}
	}
	return d, nil
}

func (r *reading[C]) queue(d *device[C], name string, feed Feed, points source.Points) {
	for field := 0; field < len(feed.Signals) && len(points) > 0; field++ {
		d.Queue(feed.Signals[field], points[feed.SeriesOf(name, field)])
	}
}

func (r *reading[C]) endPart(ctx context.Context, name string, part Part) error {
	d, err := r.enter(ctx, name)
	if d == nil {
		return err
	}
	if !part.isLast {
		_, err := r.advance(ctx, name, d, r.Spec.ticks(part.End))
		return err
	}
	for i, feed := range r.Feeds {
		r.queue(d, name, feed, r.outside[i].after)
	}
	if goesOn, err := r.advance(ctx, name, d, never); !goesOn {
		return err
	}
	if r.devices[name] = nil; r.Assume != nil && d.Assumptions != nil {
		r.Assume(name, d.Assumptions)
	}
	defer d.usage.Release()
	return r.done(name, d.consumer, d.usage)
}
