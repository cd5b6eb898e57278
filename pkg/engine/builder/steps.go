package builder

import (
	"cmp"
	"context"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// drawSteps takes the pixels of long lines with Steps from the cache, as far as it has them.
func (b *binding) drawSteps(ctx context.Context, reader *timeline.Reader, drawing timeline.Drawing) error {
	var short []source.SeriesID
	read := func(ctx context.Context, part calendar.BucketedRange, assume assumeFunc, done measured) error {
		return b.drawPixels(ctx, drawing, reader.Reach, part, assume, done)
	}
	isDone, err := b.throughCache(ctx, "steps", reader.Reach, read, func(device, _ string, buckets []*aggregate.Buckets) (err error) {
		for field, own := range buckets {
			// Cached buckets may have been thinned for an earlier range, which had more changes.
			if rows, isComplete := own.Downsample(own); isComplete && own.Points() > int64(b.MaxPoints) {
				err = cmp.Or(err, b.addLine(device, timeline.Output{Index: field}, rows, totalsOfBuckets(own)))
			} else {
				short = append(short, source.SeriesID{Device: device, Field: field})
			}
		}
		return err
	})
	if !isDone {
		return b.draw(ctx, reader, drawing, nil)
	}
	if err != nil {
		return err
	}
	return limits.ParallelEach(ctx, b.batch.OnlySeries(short), func(ctx context.Context, some source.FieldBatch) error {
		narrow := *reader
		narrow.Devices, narrow.Feeds = some.Devices, []timeline.Feed{{Batch: some.Batch, Signals: []int{drawing.Signals[some.Field]}}}
		return b.draw(ctx, &narrow, drawing, nil)
	})
}

// drawPixels gives a part of each line as the buckets that the whole line would have there.
func (b *binding) drawPixels(
	ctx context.Context, drawing timeline.Drawing, reach timeline.Reach, part calendar.BucketedRange, assume assumeFunc, done measured,
) error {
	reader := b.newReader(ctx, part.Range, reach)
	reader.Assume = assume
	drawing.Continues, drawing.RepeatsLast = part.From > b.From, part.End == b.End
	drawing.Limit.Pixels, drawing.Limit.MaxRows = query.TicksOf(part.Grid, b.Tick), 0
	open := func(usage *limits.Usage) *timeline.Lines { return timeline.NewLines(reader.Spec, drawing, usage) }
	return timeline.Read(ctx, reader, open, func(device string, lines *timeline.Lines, _ *limits.Usage) error {
		buckets, err := lines.Pixels()
		if err != nil {
			return err
		}
		return done(device, "", buckets)
	})
}
