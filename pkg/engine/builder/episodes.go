package builder

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/held"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
)

// maxEpisodes bounds the rows of one query's episodes.
const maxEpisodes = 100_000

var errTooManyEpisodes = fmt.Errorf("The query finds more than %d episodes, which is the limit. "+
	"Set Merge within or Minimum duration, or narrow the time range.", maxEpisodes)

// episodeReader finds the episodes of a query.
type episodeReader struct {
	*request
	plan                     *plan
	mergeWithin, minDuration int64
	count                    atomic.Int64
}

// deviceEpisodes is one device's episodes so far.
type deviceEpisodes struct {
	held.Episodes
	byGroup map[int]*episodeTable
	count   int
	// open is the length of the episode that goes on at the end, in seconds.
	open float64
}

// episodeTable is the episodes of one group.
type episodeTable struct {
	starts, ends []int64
	durations    []float64
	cuts         []string
	// values has a column for each aggregate of each output.
	values []column.Column
}

// readEpisodes gives a series for each column of the table of episodes. A rule gets one number for each device.
func readEpisodes(ctx context.Context, r *request) (series []resolve.Series, err error) {
	if r.Range.From > r.now {
		return nil, nil
	}
	r.Range.To, r.Builder.CarryIn = min(r.Range.To, r.now), true
	e := &episodeReader{request: r}
	if e.plan, err = newPlan(r); err != nil {
		return nil, err
	}
	if e.mergeWithin, err = parseLength(r, "Merge within", r.Builder.MergeWithin); err != nil {
		return nil, err
	}
	if e.minDuration, err = parseLength(r, "Minimum duration", r.Builder.MinDuration); err != nil {
		return nil, err
	}
	for _, name := range []string{"time", frames.EpisodeEnd, frames.EpisodeDuration, frames.EpisodeCut} {
		if r.options.formulas.index(name) >= 0 {
			return nil, fmt.Errorf("A table of episodes has its own column %s. Give the formula another name.", name)
		}
	}
	wanted := r.reachOf(e.plan)
	wanted.idle = r.NeedsNumericSeries()
	return r.eachSignalSet(ctx, wanted, e.read)
}

func (e *episodeReader) read(ctx context.Context, set *signalSet) (series []resolve.Series, err error) {
	open := func(device string, account held.Account) *deviceEpisodes {
		d := &deviceEpisodes{byGroup: map[int]*episodeTable{}}
		d.Episodes = held.Episodes{
			Measuring: set.measuring(e.plan, device, account), MergeWithin: e.mergeWithin, MinDuration: e.minDuration,
			Keep: func(episode *held.Episode) error { return e.keep(set, d, episode) },
		}
		return d
	}
	err = eachDevice(ctx, set, open, func(device string, d *deviceEpisodes, stream *held.Stream) error {
		if e.NeedsNumericSeries() {
			s := set.firstSeries(device).Renamed(frames.EpisodeDuration, "s", 0)
			s.Values = column.Column{Type: column.Double, Float64s: []float64{d.open}}
			series = append(series, s)
			return nil
		}
		if e.count.Add(int64(d.count)) > maxEpisodes {
			return errTooManyEpisodes
		}
		for group, table := range d.byGroup {
			columns, err := e.columns(set, device, set.seriesOf(device, held.SeriesKey{Group: group}, stream), table)
			if err != nil {
				return err
			}
			series = append(series, columns...)
		}
		return nil
	})
	return series, err
}

// keep works out an episode's values, so that its buckets can go.
func (e *episodeReader) keep(set *signalSet, d *deviceEpisodes, episode *held.Episode) error {
	timeline := e.plan.timeline
	seconds := float64(episode.End-episode.Start) / timeline.Second
	if episode.CutEnd {
		d.open = seconds
	}
	if e.NeedsNumericSeries() {
		return nil
	}
	d.count++
	if d.count > maxEpisodes {
		return errTooManyEpisodes
	}
	table := d.byGroup[episode.Group]
	if table == nil {
		table = &episodeTable{}
		d.byGroup[episode.Group] = table
	}
	table.starts, table.ends = append(table.starts, episode.Start), append(table.ends, episode.End)
	table.durations, table.cuts = append(table.durations, seconds), append(table.cuts, cutOf(episode))

	timeline.Edges, timeline.Start, timeline.Stop = []int64{episode.Start, episode.End}, episode.Start, episode.End
	next := 0
	for i, own := range episode.Buckets {
		e.noteEstimates(own)
		own.RatesOverActiveTime(timeline)
		for _, function := range set.outputs[i].planOf(e.plan).suited(own.Type) {
			value := function.Of(own, timeline)
			if next == len(table.values) {
				table.values = append(table.values, column.Column{Type: value.Type})
			}
			table.values[next].Append(&value, 0, 1)
			next++
		}
	}
	const ownColumns = 4
	return d.Account(ownColumns+next, 0)
}

func cutOf(episode *held.Episode) string {
	switch {
	case episode.CutStart && episode.CutEnd:
		return "both"
	case episode.CutStart:
		return "start"
	case episode.CutEnd:
		return "end"
	}
	return ""
}

// columns gives a series for each column of one group's episodes. First is the group's first series.
func (e *episodeReader) columns(
	set *signalSet, device string, first resolve.Series, table *episodeTable,
) (series []resolve.Series, err error) {
	add := func(name, unit string, values column.Column) {
		s := first.Renamed(name, unit, len(series))
		s.Times, s.Values = table.starts, values
		series = append(series, s)
	}
	add(frames.EpisodeEnd, "", column.Column{Type: column.Timestamp, Int64s: table.ends})
	add(frames.EpisodeDuration, "s", column.Column{Type: column.Double, Float64s: table.durations})
	add(frames.EpisodeCut, "", column.Column{Type: column.Text, Strings: table.cuts})

	if list := &e.options.formulas; len(list.all) > 0 {
		results, err := list.evaluate(table.values, len(table.starts))
		for i, values := range results {
			add(list.all[i].Name, list.all[i].Unit, values)
		}
		return series, err
	}
	values := table.values
	for _, one := range set.outputs {
		selected, suited := one.series(device), e.plan.suited(set.types[one.signal])
		if len(suited) < len(e.plan.functions) {
			e.log.AddNotice(frames.Info("Some aggregates need numbers or booleans, so they leave out %s.", selected.Name))
		}
		for _, function := range suited {
			add(function.Name+"("+selected.Name+")", function.UnitOf(selected.Unit, e.plan.per), values[0])
			values = values[1:]
		}
	}
	return series, nil
}
