package fetch

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// Preview is a source that logs the statements of a first read, and reads no points. It does count them where that is
// cheap, because the counts decide which statements would run.
type Preview struct {
	// Server runs nothing. counter does, and logs nothing.
	Server
	counter Server
}

// NewPreview returns a source that writes its statements to log.
func NewPreview(reader *limits.Reader, log *frames.Log) Preview {
	skip := func(context.Context, iotdb.Statement, func(*iotdb.Rows) error) error { return nil }
	return Preview{Server{reader: reader, log: log, read: skip}, New(reader, &frames.Log{})}
}

// Points finds none, but tells of a long series.
func (p Preview) Points(
	ctx context.Context, b *source.Batch, r calendar.Range, options source.PointOptions, usage *limits.Usage,
) (source.Points, error) {
	if _, err := p.Server.Points(ctx, b, r, options, usage); err != nil || options.MostOfSeries == 0 {
		return nil, err
	}
	counts, err := source.Counts(ctx, p.counter, b, r)
	for _, fields := range counts {
		if slices.ContainsFunc(fields, func(one *aggregate.Buckets) bool { return one.Points() > int64(options.MostOfSeries) }) {
			return nil, source.ErrLongSeries
		}
	}
	return nil, err
}

// Nearest logs the read that a search under conditions would repeat.
func (p Preview) Nearest(ctx context.Context, b *source.Batch, search source.Search) (source.Points, error) {
	if b.PicksPoints() && !search.Adjacent {
		return p.nearestInOneRead(ctx, b, search)
	}
	return p.Server.Nearest(ctx, b, search)
}

// Devices lists them, since partners are found among them.
func (p Preview) Devices(ctx context.Context, b *source.Batch) ([]string, error) {
	if _, err := p.Server.Devices(ctx, b); err != nil {
		return nil, err
	}
	return p.counter.Devices(ctx, b)
}

// MixesDevices leaves out a statement that only serves a warning.
func (Preview) MixesDevices(context.Context, *source.Batch, []string, calendar.Range) (bool, error) {
	return false, nil
}

// Summaries has real ones only where they count the points of a whole range.
func (p Preview) Summaries(
	ctx context.Context, b *source.Batch, r calendar.BucketedRange, parts aggregate.Parts,
) (source.Summaries, error) {
	found, err := p.Server.Summaries(ctx, b, r, parts)
	if err != nil || !parts.Has(aggregate.Rows) || b.PicksPoints() {
		return found, err
	}
	return p.counter.Summaries(ctx, b, r, parts)
}
