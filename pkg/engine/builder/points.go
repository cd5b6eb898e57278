package builder

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// readPoints gives every point, or downsamples the series that do not fit the panel.
func readPoints(ctx context.Context, r *run) error {
	showsHolding := r.Steps || r.MarksStates
	reach := timeline.Reach{Before: r.CarryIn || r.MergesSignals(), Gaps: showsHolding}
	layout := resolve.Layout{ByKind: r.MaxPoints > 0 && r.IsPlain}
	return r.eachBinding(ctx, layout, func(ctx context.Context, b *binding) error {
		reader := b.newReader(ctx, r.Range, reach)
		drawing := timeline.Drawing{
			Signals: b.outputSignals(), CarryIn: r.CarryIn, ShowsHolding: showsHolding, Breaks: r.BreaksLines, IsTabular: r.IsTabular,
			RepeatsLast: r.Steps, RepeatAt: r.ticks(r.End - 1),
			Limit: timeline.LineLimit{Rows: r.rowsNeeded(), Latest: r.Paging.Descending, OnlyChanges: r.OnlyChanges},
		}
		if r.MaxPoints > 0 {
			drawing.Limit = timeline.LineLimit{Pixels: r.Axis.Edges, MaxRows: r.MaxPoints, Options: r.downsampling()}
		}
		// A line that Hold for breaks takes every point, and so does a value that expires.
		expires := slices.ContainsFunc(b.spec.Signals, func(s timeline.Signal) bool { return s.HoldFor > 0 })
		if r.IsPlain && (!expires || (!r.BreaksLines && !r.CarryIn && !r.MarksStates) || b.batch.MayMixDevices) {
			return b.readPlain(ctx, reader, drawing)
		}
		if r.Steps && !r.MergesSignals() && b.mayCache() {
			return b.drawSteps(ctx, reader, drawing)
		}
		return b.draw(ctx, reader, drawing, nil)
	})
}

// rowsNeeded returns just enough rows to tell whether the limit cuts them, or 0 for all.
func (r *run) rowsNeeded() int {
	if r.Paging.Limit == 0 {
		return 0
	}
	return r.Paging.Limit + 1
}

// readPlain reads the points into memory, where the server may send them in any order.
func (b *binding) readPlain(ctx context.Context, reader *timeline.Reader, drawing timeline.Drawing) (err error) {
	if err := b.warnOfMixedDevices(ctx); err != nil {
		return err
	}
	if b.OnlyChanges {
		return b.draw(ctx, reader, drawing, nil) // Streamed, the points between the changes take no memory.
	}
	usage, batch := b.reader.Scratch(ctx), &b.batch.Batch
	defer usage.Release()
	options := source.PointOptions{Rows: b.rowsNeeded(), Latest: b.Paging.Descending}
	options.WithGaps = b.MarksStates && batch.PicksPoints() && !b.IsTabular
	var points source.Points
	var totals map[source.SeriesID]*frames.Totals
	if b.MaxPoints > 0 && b.uses(PixelBuckets) {
		points, totals, err = b.fitPanel(ctx, usage)
		drawing.Limit = timeline.LineLimit{}
	} else {
		points, err = b.source.Points(ctx, batch, b.Range, options, usage)
	}
	if usage.Release(); err != nil {
		return err
	}
	if b.CarryIn || options.WithGaps || drawing.Limit.Pixels != nil || !b.uses(PointsAsTheyAre) {
		reader.Feeds = []timeline.Feed{{Batch: batch, Signals: b.outputSignals(), InRange: points, IsRead: true}}
		return b.draw(ctx, reader, drawing, func(id source.SeriesID, line *column.Points) *frames.Totals {
			if own := points[id]; totals[id] != nil && line.Len() > own.Len() {
				totals[id].Add(&line.Values, 0) // The carried point.
			}
			return totals[id]
		})
	}
	for id, own := range points {
		if err := b.addLine(id.Device, timeline.Output{Index: id.Field}, own, totals[id]); err != nil {
			return err
		}
	}
	return nil
}

// draw takes each device through its timeline. totalsOf, if set, gives those of a series that was downsampled before.
func (b *binding) draw(
	ctx context.Context, reader *timeline.Reader, drawing timeline.Drawing,
	totalsOf func(source.SeriesID, *column.Points) *frames.Totals,
) error {
	open := func(usage *limits.Usage) *timeline.Lines {
		return timeline.NewLines(reader.Spec, drawing, usage)
	}
	return timeline.Read(ctx, reader, open, func(device string, lines *timeline.Lines, _ *limits.Usage) error {
		found, err := lines.Finish()
		for output, line := range found {
			var totals *frames.Totals
			if line.Buckets != nil {
				line.Rows, _ = line.Buckets.Downsample(line.Buckets)
				totals = totalsOfBuckets(line.Buckets)
			} else if totalsOf != nil {
				totals = totalsOf(source.SeriesID{Device: device, Field: output.Index}, &line.Rows)
			}
			if err == nil {
				err = b.addLine(device, output, line.Rows, totals)
			}
		}
		return err
	})
}

func (b *binding) addLine(device string, output timeline.Output, rows column.Points, totals *frames.Totals) error {
	s := b.seriesOf(device, output)
	s.Times, s.Values, s.Steps, s.DownsampledFrom = rows.Times, rows.Values, b.Steps, totals
	if totals != nil {
		b.log.AddNotice(frames.Info(messages.Downsampled))
	}
	return b.result.Add(s)
}

// warnOfMixedDevices tells when splitBy puts the points of several devices into one series.
func (b *binding) warnOfMixedDevices(ctx context.Context) error {
	if !b.batch.MayMixDevices {
		return nil
	}
	isMixed, err := b.source.MixesDevices(ctx, &b.batch.Batch, b.batch.Table.Tags(), b.Range)
	if isMixed {
		b.log.AddNotice(frames.Warning(messages.LineJumpsBetweenDevices))
	}
	return err
}
