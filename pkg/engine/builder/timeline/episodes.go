package timeline

import (
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// Episode is a stretch in which the conditions are true and the group stays the same.
type Episode struct {
	Start, End int64
	Value      string
	// CutStart and CutEnd say that it began before the range, or goes on after it.
	CutStart, CutEnd bool
	// Buckets has one bucket for each measure.
	Buckets []*aggregate.Buckets
}

// EpisodeRules joins the episodes of one group that are at most MergeWithin apart, and then drops those below MinDuration.
type EpisodeRules struct{ MergeWithin, MinDuration int64 }

// Episodes is a consumer that finds the episodes of a device.
type Episodes struct {
	spec    *Spec
	options *aggregate.Options
	rules   EpisodeRules
	usage   *limits.Usage
	meters  meters
	keep    func(*Episode) error

	current *Episode
	// joinable holds each group's last episode while the next may still join it, and ended those in the order of their ends.
	joinable map[string]*Episode
	ended    []endedEpisode
}

// endedEpisode is out of date once its episode has another end.
type endedEpisode struct {
	*Episode
	at int64
}

// NewEpisodes returns a consumer that calls keep for each episode. Those of one group come in order of time.
func NewEpisodes(spec *Spec, m Measuring, rules EpisodeRules, usage *limits.Usage, keep func(*Episode) error) *Episodes {
	return &Episodes{
		spec: spec, options: m.Options, rules: rules, usage: usage, meters: newMeters(spec, m), keep: keep,
		joinable: map[string]*Episode{},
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
		into.buckets = e.current.Buckets
	}
	if err := e.meters.add(e.usage, s, into, s.From == e.spec.Start, false); err != nil {
		return err
	}
	return e.completeBefore(s.To - e.rules.MergeWithin)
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
	if e.current = e.joinable[s.Value]; e.current == nil {
		e.current = &Episode{Start: s.From, Value: s.Value, CutStart: s.Since < s.From}
		e.joinable[s.Value] = e.current
		e.current.Buckets, err = e.meters.newBuckets(e.usage, 1, e.options)
	}
	e.current.End = never
	return err
}

// completeBefore hands over the episodes that ended before a time.
func (e *Episodes) completeBefore(t int64) error {
	for ; len(e.ended) > 0 && e.ended[0].at < t; e.ended = e.ended[1:] {
		if first := e.ended[0]; first.End == first.at {
			if err := e.complete(first.Episode); err != nil {
				return err
			}
		}
	}
	return nil
}

func (e *Episodes) complete(episode *Episode) error {
	delete(e.joinable, episode.Value)
	episode.End = min(episode.End, e.spec.Stop)
	counted := 0
	for k, own := range episode.Buckets {
		own.Life, counted = e.meters[k].life, counted+1+own.Kept()
		own.End = episode.End
	}
	if length := episode.End - episode.Start; length > 0 && length >= e.rules.MinDuration {
		if err := e.keep(episode); err != nil {
			return err
		}
	}
	return e.usage.Add(-counted, 0)
}

// Finish cuts the episode that is still open.
func (e *Episodes) Finish() error {
	if err := e.completeBefore(never); err != nil || e.current == nil {
		return err
	}
	e.current.End, e.current.CutEnd = e.spec.Now, true
	return e.complete(e.current)
}
