package builder

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/series"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// maxEpisodes bounds the rows of one query's episodes.
const maxEpisodes = 100_000

var errTooManyEpisodes = messages.TooManyEpisodes.With(maxEpisodes)

// cuts names what has been cut of an episode: its start, and its end.
var cuts = map[[2]bool]string{{true, false}: "start", {false, true}: "end", {true, true}: "both"}

// deviceEpisodes is one device's episodes so far.
type deviceEpisodes struct {
	*timeline.Episodes
	byValue map[string]*episodeTable
	// open is the length of the episode that goes on at the end, in seconds.
	open float64
}

// episodeTable is the episodes of one group.
type episodeTable struct {
	starts, ends []int64
	durations    []float64
	cuts         []string
	// values has a column for each aggregate of each output.
	values [][]column.Column
}

// readEpisodes gives a series for each column of the table of episodes. A rule gets one number for each device.
func readEpisodes(ctx context.Context, r *run) error {
	if r.From > r.World.Now {
		return nil
	}
	var count atomic.Int64
	var droppedShort atomic.Bool
	err := r.eachBinding(ctx, resolve.Layout{OnePartner: true}, func(ctx context.Context, b *binding) (err error) {
		m := b.measuring()
		reader := b.newReader(ctx, r.Range, b.reachOf(m))
		if r.ForArithmetic {
			m.Measures = nil
			idle, err := b.batch.IdleDevices(ctx, r.source, resolve.UnlessPicked)
			if reader.Devices = slices.Concat(reader.Devices, idle); err != nil {
				return err
			}
		}
		open := func(usage *limits.Usage) *deviceEpisodes {
			d := &deviceEpisodes{byValue: map[string]*episodeTable{}}
			d.Episodes = timeline.NewEpisodes(reader.Spec, m, usage, func(episode *timeline.Episode) error {
				if !r.ForArithmetic && count.Add(1) > maxEpisodes {
					return errTooManyEpisodes
				}
				return d.keep(ctx, b, episode, usage)
			})
			return d
		}
		return timeline.Read(ctx, reader, open, func(device string, d *deviceEpisodes, usage *limits.Usage) error {
			if err := d.Finish(); err != nil {
				return err
			}
			if usage.Release(); d.DroppedShort {
				droppedShort.Store(true)
			}
			return d.addToResult(ctx, b, device)
		})
	})
	if droppedShort.Load() {
		r.whyEmpty = messages.RemovedEverything.With(messages.FieldMinimumDuration)
	}
	return err
}

// keep works out an episode's values, so that its buckets can go.
func (d *deviceEpisodes) keep(ctx context.Context, b *binding, episode *timeline.Episode, usage *limits.Usage) error {
	axis := b.Axis
	seconds := column.Distance(episode.Start, episode.End) / axis.Second
	if episode.IsOpen {
		d.open = seconds
	}
	if b.ForArithmetic {
		return nil
	}
	table := d.byValue[episode.Value]
	if table == nil {
		table = &episodeTable{values: make([][]column.Column, len(episode.Buckets))}
		d.byValue[episode.Value] = table
	}
	table.starts, table.ends = append(table.starts, episode.Start), append(table.ends, episode.End)
	table.durations, table.cuts = append(table.durations, seconds), append(table.cuts, cuts[[2]bool{episode.CutStart, episode.CutEnd}])

	axis.Edges, axis.Start, axis.Stop = []int64{episode.Start, episode.End}, episode.Start, episode.End
	columns := 4 // The four above.
	for i, own := range episode.Buckets {
		results, err := aggregate.Finish(ctx, own, b.functionsOf(i), &axis)
		if err != nil {
			return err
		}
		b.noteOn(results)
		for k, result := range results {
			if k == len(table.values[i]) {
				table.values[i] = append(table.values[i], column.Column{Type: result.Values.Type})
			}
			table.values[i][k].Append(&result.Values, 0, 1)
		}
		columns += len(results)
	}
	return usage.Add(columns, 0)
}

func (d *deviceEpisodes) addToResult(ctx context.Context, b *binding, device string) error {
	if b.ForArithmetic {
		s := b.batch.Series(source.SeriesID{Device: device}).Renamed(frames.EpisodeDuration, "s", 0)
		s.Values = column.Column{Type: column.Double, Float64s: []float64{d.open}}
		return b.result.Add(s)
	}
	for value, table := range d.byValue {
		columns, err := table.columns(ctx, b, device, value)
		if err := cmp.Or(err, b.result.Add(columns...)); err != nil {
			return err
		}
	}
	return nil
}

// columns gives a series for each column of one group's episodes.
func (t *episodeTable) columns(ctx context.Context, b *binding, device, value string) (all []series.Series, err error) {
	first := b.seriesOf(device, timeline.Output{Value: value})
	add := func(name, unit string, values column.Column) {
		s := first.Renamed(name, unit, len(all))
		s.Times, s.Values = t.starts, values
		all = append(all, s)
	}
	add(frames.EpisodeEnd, "", column.Column{Type: column.Timestamp, Int64s: t.ends})
	add(frames.EpisodeDuration, "s", column.Column{Type: column.Double, Float64s: t.durations})
	add(frames.EpisodeCut, "", column.Column{Type: column.Text, Strings: t.cuts})

	if b.Formulas.OnAggregates() {
		results, err := series.Evaluate(ctx, &b.Formulas, len(t.starts), series.Operands{Calls: t.values, Constants: b.constantsOf(device)})
		for i, values := range slices.Concat(results...) {
			add(b.Formulas.All[i].Name, b.Formulas.All[i].Unit, values)
		}
		return all, err
	}
	for i := range b.outputs {
		selected, functions := b.batch.Series(source.SeriesID{Device: device, Field: i}), b.functionsOf(i)
		if len(functions) < len(b.Functions) {
			b.noteLeftOut(selected.Name)
		}
		for k, function := range functions {
			add(function.Name+"("+selected.Name+")", function.UnitOf(selected.Unit, b.Per), t.values[i][k])
			all[len(all)-1].Aggregate = function.Name
		}
	}
	return all, nil
}
