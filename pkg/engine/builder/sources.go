package builder

import (
	"context"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/fetch"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/held"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

const (
	// A signal is sparse if the densest has sparseRatio times its points, and it has at most maxSparsePoints.
	// Joining the two would cost the server more than reading them apart.
	sparseRatio     = 20
	maxSparsePoints = 250_000
)

// reach says what a read needs of each signal, beside its points in the range and its last one before.
type reach struct {
	layout resolve.Layout
	// onlyLast asks for nothing but the last point up to the range's end.
	onlyLast bool
	// previous asks for the last number before the range, even if a NaN followed it.
	previous bool
	// after, if set, is where to look for the first point after the range.
	after *fetch.Search
	// transient says that the devices' results are merged into something smaller.
	transient bool
	// idle asks for the devices of a table that have no points at all, too.
	idle bool
}

// source is some signals that one statement reads, and what is in memory of them.
type source struct {
	batch *fetch.Batch
	// isShared says that the batch's one device stands for every device.
	isShared                bool
	before, previous, after fetch.NearestPoints
	points                  fetch.Points
}

func (s *source) addField(field string, t column.Type) int {
	s.batch.Fields, s.batch.Types = append(s.batch.Fields, field), append(s.batch.Types, t)
	return len(s.batch.Fields) - 1
}

func (s *source) id(device string, field int) fetch.SeriesID {
	if s.isShared {
		device = s.batch.Devices[0]
	}
	return fetch.SeriesID{Device: device, Field: field}
}

// load reads the points around the range and, with inRange, those in it.
func (s *source) load(ctx context.Context, r *request, reach reach, inRange bool) (err error) {
	f, earlier := r.fetcher, fetch.LastBefore(r.Range.From)
	if len(s.batch.Fields) == 0 {
		return nil
	}
	if reach.onlyLast {
		earlier = fetch.LastBefore(r.Range.End())
		if s.before, err = f.Nearest(ctx, s.batch, earlier); err == nil {
			s.previous, err = f.SkipNaN(ctx, s.batch, earlier, s.before)
		}
		return err
	}
	if s.before, err = f.Neighbours(ctx, s.batch, earlier); err != nil {
		return err
	}
	if reach.previous {
		if s.previous, err = f.SkipNaN(ctx, s.batch, earlier, s.before); err != nil {
			return err
		}
	}
	if reach.after != nil {
		if s.after, err = f.Neighbours(ctx, s.batch, *reach.after); err != nil {
			return err
		}
	}
	switch {
	case inRange && s.batch.PicksPoints():
		s.points, err = f.PointsWithGaps(ctx, s.batch, r.wholeRange())
	case inRange:
		s.points, err = f.Points(ctx, s.batch, r.wholeRange(), frames.Paging{})
	}
	return err
}

// load reads all but the points that are streamed.
func (s *signalSet) load(ctx context.Context) error {
	if err := s.setSparseApart(ctx); err != nil {
		return err
	}
	err := limits.ParallelEach(ctx, s.allSources(), func(ctx context.Context, from *source) error {
		return from.load(ctx, s.request, s.reach, from != s.streamed)
	})
	if s.reach.onlyLast {
		s.moveToEnd()
	}
	return err
}

func (s *signalSet) allSources() []*source { return append(slices.Clip(s.sources), s.streamed) }

// moveToEnd makes the plan's range the moment at which the latest values hold.
func (s *signalSet) moveToEnd() {
	end := s.ticks(min(s.Range.To, s.now))
	s.plan.Start, s.plan.Last, s.plan.Stop = end, end, end
}

// setSparseApart moves the sparse signals of the tree model to a source of their own.
func (s *signalSet) setSparseApart(ctx context.Context) error {
	all := s.streamed.batch
	if s.Model != iotdb.Tree || len(all.Fields) < 2 || s.reach.onlyLast {
		return nil
	}
	counts, err := s.fetcher.CountFields(ctx, all, s.wholeRange())
	if err != nil || slices.Max(counts) < maxSparsePoints {
		return err
	}
	sparse, dense := &source{batch: all.WithFields(nil, nil)}, &source{batch: all.WithFields(nil, nil)}
	for i, input := range s.inputs {
		if input.source != s.streamed {
			continue
		}
		to := dense
		if counts[input.field] <= min(slices.Max(counts)/sparseRatio, maxSparsePoints) {
			to = sparse
		}
		s.inputs[i] = signalInput{to, to.addField(all.Fields[input.field], all.Types[input.field])}
	}
	s.streamed, s.sources = dense, append(s.sources, sparse)
	return nil
}

// inputsOf returns what is in memory of one device's signals.
func (s *signalSet) inputsOf(device string) []held.Input {
	inputs := make([]held.Input, len(s.inputs))
	for i, input := range s.inputs {
		inputs[i].Column = -1
		from := input.source
		if from == nil {
			continue
		}
		id := from.id(device, input.field)
		inputs[i].Before, inputs[i].After = from.before[id], from.after[id]
		inputs[i].Times, inputs[i].Values = from.points[id].Times, from.points[id].Values
		if from == s.streamed {
			inputs[i].Column = input.field
		}
		if s.reach.onlyLast && s.isOnlySelected(i) {
			inputs[i].Before = from.previous[id] // The latest value passes over a NaN.
		}
	}
	return inputs
}

func (s *signalSet) isOnlySelected(signal int) bool {
	return !slices.Contains(slices.Collect(maps.Values(s.indexOf)), signal)
}

// point returns one of a signal's points around the range, or none for a derived signal.
func (s *signalSet) point(device string, signal int, among func(*source) fetch.NearestPoints) aggregate.Point {
	if signal >= len(s.inputs) || s.inputs[signal].source == nil {
		return aggregate.Point{}
	}
	input := s.inputs[signal]
	return among(input.source)[input.source.id(device, input.field)]
}

// devices lists, with repeats, the devices that the schema names or that have a point in memory.
func (s *signalSet) devices(ctx context.Context) (devices []string, err error) {
	devices = slices.Clone(s.batch.Devices)
	if s.reach.idle && s.batch.Table != nil && !s.batch.PicksPoints() {
		if devices, err = s.batch.EachDevice(ctx, s.fetcher); err != nil {
			return nil, err
		}
	}
	for _, from := range s.allSources() {
		for id := range from.before {
			devices = append(devices, id.Device)
		}
		for id := range from.points {
			devices = append(devices, id.Device)
		}
	}
	return devices, nil
}
