package timeline

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// Part is some of the range, for some devices. A reader takes its feeds through the timelines part by part, so none holds a session while
// another is read.
type Part struct {
	calendar.Range
	// IsSummarized says that the reader's summaries stand in for the points of the feeds that have them.
	IsSummarized bool
	// devices is nil for all. isLast says that they have no later part.
	devices []string
	isLast  bool
}

// PointsAtOnce is the most points of one part. Two parts are in memory at once.
func (s *Spec) PointsAtOnce() int64 {
	const chunks = 24
	return chunks * int64(s.ChunkRows)
}

// streamedFeed returns the last feed that can be streamed, or -1. Points with gaps cannot, as they take two reads. Nor can
// those of partners, which come in another order than the devices.
func (r *Reader) streamedFeed() int {
	for i, feed := range slices.Backward(r.Feeds) {
		if feed.Partners == nil && !feed.IsRead && (!r.Reach.Gaps || !feed.Batch.PicksPoints()) {
			return i
		}
	}
	return -1
}

// partMaker cuts a read so that the points of some feeds fit in memory.
type partMaker struct {
	*Reader
	// kept holds the feeds that are not streamed, without the conditions that pick points.
	kept []Feed
}

// cutRead returns the parts of a read. allDevices lists the devices, and is called only if there is more than one part.
func (r *Reader) cutRead(ctx context.Context, streamed int, allDevices func(context.Context) ([]string, error)) (parts []Part, err error) {
	m := partMaker{Reader: r}
	for i, feed := range r.Feeds {
		if i != streamed && !feed.IsRead && !feed.IsSparse {
			feed.Batch = feed.Batch.AllPoints()
			m.kept = append(m.kept, feed)
		}
	}
	if r.Parts != nil {
		parts, err = m.eachByTime(ctx, r.Parts)
		return withLast(parts), err
	}
	whole := Part{Range: r.Range}
	counts, err := m.count(ctx, whole)
	if err != nil || counts.total() <= r.Spec.PointsAtOnce() {
		return withLast([]Part{whole}), err
	}
	// The server decodes whole pages, so each part of the time costs it nearly as much for a short series as all of it.
	groups := []group{{points: counts.total()}}
	if slices.ContainsFunc(counts, func(c source.Summaries) bool { return len(c) > 1 }) {
		devices, err := allDevices(ctx)
		if err != nil {
			return nil, err
		}
		groups = m.byDevices(devices, counts)
	}
	cut, err := limits.ParallelMap(ctx, groups, func(ctx context.Context, g group) ([]Part, error) {
		parts, err := m.byTime(ctx, Part{Range: r.Range, devices: g.devices}, g.points)
		return withLast(parts), err
	})
	return slices.Concat(cut...), err
}

func withLast(parts []Part) []Part {
	if len(parts) > 0 {
		parts[len(parts)-1].isLast = true
	}
	return parts
}

// feedCounts has the counts of each feed that is kept.
type feedCounts []source.Summaries

func (counts feedCounts) total() (points int64) {
	for _, own := range counts {
		points += own.Points(-1)
	}
	return points
}

func (m partMaker) count(ctx context.Context, part Part) (feedCounts, error) {
	return limits.ParallelMap(ctx, m.kept, func(ctx context.Context, feed Feed) (source.Summaries, error) {
		if own, hasAny := feed.narrowedTo(part.devices); hasAny {
			return source.Counts(ctx, m.Source, own.Batch, part.Range)
		}
		return nil, nil
	})
}

// group is some devices, and the number of points that they take.
type group struct {
	devices []string
	points  int64
}

// byDevices puts devices together while their points fit. A partner that they share counts once.
func (m partMaker) byDevices(devices []string, counts feedCounts) (groups []group) {
	type series struct {
		feed int
		source.SeriesID
	}
	taken := map[series]bool{}
	add := func(device string) (points int64) {
		for i, feed := range m.kept {
			for field := range feed.Signals {
				if id := (series{i, feed.SeriesOf(device, field)}); id.Field >= 0 && !taken[id] && counts[i].Of(id.SeriesID) != nil {
					taken[id], points = true, points+counts[i].Of(id.SeriesID).Points()
				}
			}
		}
		return points
	}
	for _, device := range devices {
		last, more := len(groups)-1, add(device)
		// Beside a dense partner of them all, the group's time is cut anyway.
		isFull := last < 0 || len(groups[last].devices) == source.BatchSize ||
			(groups[last].points+more > m.Spec.PointsAtOnce() && more > groups[last].points/source.BatchSize)
		if isFull {
			clear(taken)
			groups, last, more = append(groups, group{}), last+1, add(device)
		}
		groups[last] = group{append(groups[last].devices, device), groups[last].points + more}
	}
	return groups
}

// byTime cuts a part of so many points into equal ones, and those again where the points are denser.
func (m partMaker) byTime(ctx context.Context, whole Part, points int64) ([]Part, error) {
	length := whole.End - whole.From
	if points <= m.Spec.PointsAtOnce() || length == 1 {
		return []Part{whole}, nil
	}
	var equal []Part
	for part, step := whole, min(length/(points/m.Spec.PointsAtOnce()+1)+1, length-1); part.From < whole.End; part.From += step {
		part.End = min(part.From+step, whole.End)
		equal = append(equal, part)
	}
	return m.eachByTime(ctx, equal)
}

func (m partMaker) eachByTime(ctx context.Context, parts []Part) ([]Part, error) {
	cut, err := limits.ParallelMap(ctx, parts, func(ctx context.Context, part Part) ([]Part, error) {
		if part.IsSummarized {
			return []Part{part}, nil
		}
		counts, err := m.count(ctx, part)
		if err != nil {
			return nil, err
		}
		return m.byTime(ctx, part, counts.total())
	})
	return slices.Concat(cut...), err
}
