package builder

import (
	"context"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/held"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// blankTable returns a frame with every column that a query's table can have, by the schema alone.
func (b Builder) blankTable(ctx context.Context, reader *limits.Reader, q query.Query) (*frames.Frame, error) {
	found, err := b.newRequest(reader, q).blankSeries(ctx)
	if err == nil && len(found) == 0 && q.Model == iotdb.Tree && len(q.Builder.Filters)+len(q.AdHocFilters) > 0 {
		q.Builder.Filters, q.AdHocFilters = nil, nil
		found, err = b.newRequest(reader, q).blankSeries(ctx)
	}
	series := make([]frames.Series, len(found))
	for i := range found {
		series[i] = found[i].Series
	}
	frames.Sort(series, frames.NullsFirst)
	return frames.Blank(q, series), err
}

// blankSeries returns the series of one device of each batch. Their values have the right type, and mean nothing.
func (r *request) blankSeries(ctx context.Context) (series []resolve.Series, err error) {
	r.fetcher.DryRun = true
	if r.options, err = parseOptions(r); err != nil {
		return nil, err
	}
	read, p := r.Builder.Read, &plan{}
	if read == query.Aggregate || read == query.Episodes {
		if p, err = newPlan(r); err != nil {
			return nil, err
		}
	}
	plainLatest := read == query.Latest && !r.options.mergesSignals() && r.options.holdFor == 0
	layout := resolve.Layout{Combine: r.Builder.Combine == "" && (read == query.Aggregate || plainLatest)}
	series, err = r.eachSignalSet(ctx, reach{layout: layout}, func(ctx context.Context, set *signalSet) ([]resolve.Series, error) {
		device := string(make([]byte, len(set.batch.Keys))) // A null for each tag.
		if r.Model == iotdb.Tree {
			device = set.batch.Devices[0]
		}
		switch read {
		case query.Aggregate:
			return set.blankAggregates(ctx, p, device)
		case query.Episodes:
			return set.blankEpisodes(p, device)
		}
		points := make([]resolve.Series, len(set.outputs))
		for i, one := range set.outputs {
			points[i] = set.seriesWithValue(device, i, "")
			points[i].Times, points[i].Values = []int64{0}, column.Nulls(set.types[one.signal], 1)
		}
		return points, nil
	})
	if err != nil || r.Builder.Combine == "" {
		return series, err
	}
	return combine(r, series), nil
}

func (s *signalSet) blankAggregates(ctx context.Context, p *plan, device string) ([]resolve.Series, error) {
	a := &aggregator{request: s.request, plan: p, groups: map[string]*group{}, leftOut: map[string]bool{}}
	for i, one := range s.outputs {
		series := s.seriesWithValue(device, i, "")
		if _, err := a.groupFor(ctx, series, one.planOf(p), series.Values.Type); err != nil {
			return nil, err
		}
	}
	if s.options.aggregatesInFormulas {
		return s.options.formulas.onAggregates(a.result())
	}
	return a.result(), nil
}

func (s *signalSet) blankEpisodes(p *plan, device string) ([]resolve.Series, error) {
	e := &episodeReader{request: s.request, plan: p}
	d := &deviceEpisodes{byGroup: map[int]*episodeTable{}}
	d.Measuring = s.measuring(p, device, func(int, int) error { return nil })
	episode := &held.Episode{End: 1}
	for _, measure := range d.Measures {
		episode.Buckets = append(episode.Buckets, aggregate.New(measure.Needs, measure.Type, 1))
	}
	if err := e.keep(s, d, episode); err != nil {
		return nil, err
	}
	return e.columns(s, device, s.seriesWithValue(device, 0, ""), d.byGroup[0])
}
