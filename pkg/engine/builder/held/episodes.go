package held

import (
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
)

// Episode is a stretch in which the conditions are true and the group stays the same.
type Episode struct {
	Start, End int64
	Group      int
	// CutStart and CutEnd say that it began before the range, or goes on after it.
	CutStart, CutEnd bool
	// Buckets has one bucket for each measure.
	Buckets []*aggregate.Buckets
}

// Episodes is a consumer that finds the episodes of a device.
type Episodes struct {
	Measuring
	// MergeWithin joins episodes of one group that are at most that far apart. Then those below MinDuration are dropped.
	MergeWithin, MinDuration int64
	// Keep takes each episode once it is complete. Those of one group come in order of time.
	Keep func(*Episode) error

	// latest holds each group's last episode, which the next may still join.
	latest map[int]*Episode
}

// Consume takes the next rows.
func (e *Episodes) Consume(rows *Rows) error {
	if rows.Stage != Before {
		return e.consume(rows, e)
	}
	e.start(rows)
	e.latest = map[int]*Episode{}
	if err := e.changeGroup(noGroup, e.group, e.Plan.Start); err != nil || e.group == noGroup {
		return err
	}
	e.latest[e.group].CutStart = true
	return nil
}

func (e *Episodes) bucketAt(group int, _ int64) (buckets []*aggregate.Buckets, i int, end int64, err error) {
	return e.latest[group].Buckets, 0, never, nil
}

func (e *Episodes) changeGroup(from, to int, t int64) error {
	if from != noGroup {
		e.latest[from].End = t
		if t == e.Plan.Start {
			delete(e.latest, from)
		}
	}
	if to == noGroup {
		return nil
	}
	episode := e.latest[to]
	if episode == nil || t-episode.End > e.MergeWithin {
		if err := e.complete(episode); err != nil {
			return err
		}
		episode = &Episode{Start: t, Group: to}
		for _, measure := range e.Measures {
			episode.Buckets = append(episode.Buckets, aggregate.New(measure.Needs|aggregate.Spans, measure.Type, 1))
		}
		e.latest[to] = episode
	}
	for _, own := range episode.Buckets {
		if t > e.Plan.Start {
			own.AddStart(0)
		}
	}
	return nil
}

func (e *Episodes) complete(episode *Episode) error {
	if episode == nil {
		return nil
	}
	episode.End = min(episode.End, e.Plan.Stop)
	kept := 0
	for _, own := range episode.Buckets {
		kept += own.KeptSamples()
	}
	if length := episode.End - episode.Start; length > 0 && length >= e.MinDuration {
		timeline := aggregate.Timeline{Edges: []int64{episode.Start, episode.End}, Start: episode.Start}
		e.close(episode.Buckets, timeline, episode.End)
		if err := e.Keep(episode); err != nil {
			return err
		}
	}
	return e.Account(-kept, 0)
}

// Finish cuts the episode that is still open.
func (e *Episodes) Finish(end int64) error {
	if e.group != noGroup {
		e.latest[e.group].End, e.latest[e.group].CutEnd = end, true
	}
	for _, group := range slices.Sorted(maps.Keys(e.latest)) {
		if err := e.complete(e.latest[group]); err != nil {
			return err
		}
	}
	return nil
}
