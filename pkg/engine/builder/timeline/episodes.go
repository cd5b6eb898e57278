package timeline

import (
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// Episode is a stretch in which the conditions are true and the group stays the same.
type Episode struct {
	Start, End int64
	Value      string
	// CutStart and CutEnd say that it began before the range, or goes on after it.
	CutStart, CutEnd bool
	// IsOpen says that its group still holds at the range's end.
	IsOpen bool
	// Buckets has one bucket for each measure.
	Buckets []*aggregate.Buckets

	span *Span
	// crossings wait for the episode's length.
	crossings []crossing
	// heldFrom has, for each measure, the first instant at which a counter's reading holds.
	heldFrom []int64
}

// Episodes is a consumer that finds the episodes of a device.
type Episodes struct {
	// DroppedShort says that some episode was too short.
	DroppedShort bool

	spec    *Spec
	options *aggregate.Options
	usage   *limits.Usage
	meters  meters
	keep    func(*Episode) error

	current *Episode
	// unfinished holds the episodes that have not been handed over, and ended those in the order of their ends.
	unfinished map[*Span]*Episode
	ended      []endedEpisode
}

// endedEpisode is out of date once its episode has another end.
type endedEpisode struct {
	*Episode
	at int64
}

// NewEpisodes returns a consumer that calls keep for each episode. Those of one group come in order of time.
func NewEpisodes(spec *Spec, m Measuring, usage *limits.Usage, keep func(*Episode) error) *Episodes {
	return &Episodes{
		spec: spec, options: m.Options, usage: usage, meters: newMeters(spec, &m, 0), keep: keep, unfinished: map[*Span]*Episode{},
	}
}

// Consume takes the next chunk.
func (e *Episodes) Consume(chunk *Chunk) error { return e.meters.consume(chunk, e.add) }

func (e *Episodes) add(s Stretch) (err error) {
	if s.Since == s.From || s.From == e.spec.Start {
		if err := e.begin(s); err != nil {
			return err
		}
	}
	var into cell
	if e.current != nil {
		into = cell{buckets: e.current.Buckets, episode: e.current}
	}
	if s.Since == s.From && s.IsActive && !s.Resumes {
		e.meters.addStart(into, s.From)
	}
	if err := e.meters.add(e.usage, s, into, s.From == e.spec.Start); err != nil {
		return err
	}
	return e.completeEnded(e.isSettled)
}

// begin ends the current episode, and starts or resumes that of a stretch.
func (e *Episodes) begin(s Stretch) (err error) {
	if e.current != nil {
		e.current.End = s.From
		e.ended = append(e.ended, endedEpisode{e.current, s.From})
	}
	if e.current = nil; !s.IsActive {
		return nil
	}
	if e.current = e.unfinished[s.Span]; e.current == nil {
		e.current = &Episode{Start: s.From, Value: s.Value, CutStart: s.Span.Start < s.From, span: s.Span}
		e.unfinished[s.Span], e.current.heldFrom = e.current, slices.Repeat([]int64{never}, len(e.meters))
		e.current.Buckets, err = e.meters.newBuckets(e.usage, 1, e.options)
	}
	e.current.End = never
	return err
}

// isSettled reports whether nothing can join an episode any more, and no reading can change it.
func (e *Episodes) isSettled(episode *Episode) bool {
	return episode.span.isFinal && episode.span.End == episode.End && !e.meters.awaits(episode.End)
}

// completeEnded hands over the episodes that have ended, up to the first that is not ready.
func (e *Episodes) completeEnded(isReady func(*Episode) bool) error {
	for ; len(e.ended) > 0; e.ended = e.ended[1:] {
		first := e.ended[0]
		if first.End != first.at {
			continue
		}
		if !isReady(first.Episode) {
			break
		}
		if err := e.complete(first.Episode); err != nil {
			return err
		}
	}
	return nil
}

func (e *Episodes) complete(episode *Episode) error {
	delete(e.unfinished, episode.span)
	episode.CutEnd = episode.IsOpen || episode.span.End > episode.End
	episode.End = min(episode.End, e.spec.Stop)
	for _, c := range episode.crossings {
		c.settle(episode.End - episode.Start)
	}
	counted := 0
	for k, own := range episode.Buckets {
		own.Life, counted = e.meters[k].life, counted+1+own.Kept()
		own.End = episode.End
		if c := e.meters[k].counter; c != nil && c.isHeld(episode.heldFrom[k]) {
			own.Add(aggregate.Held, 0, 1)
		}
	}
	switch {
	case episode.End <= episode.Start:
	case !e.spec.isLongEnough(episode.span):
		e.DroppedShort = true
	default:
		if err := e.keep(episode); err != nil {
			return err
		}
	}
	return e.usage.Add(-counted, 0)
}

// Finish cuts the episode that is still open.
func (e *Episodes) Finish() error {
	if err := e.completeEnded(func(*Episode) bool { return true }); err != nil || e.current == nil {
		return err
	}
	e.current.End, e.current.IsOpen = e.spec.Now, true
	return e.complete(e.current)
}
