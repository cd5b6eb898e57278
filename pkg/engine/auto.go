package engine

import (
	"context"
	"errors"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// mostPanelValues is how many values Auto gives a panel that calculates with them in the browser.
const mostPanelValues = 1_000_000

// runAuto reads Auto as Raw for a panel that calculates, since a mean of each pixel's extremes is not the series' mean.
func runAuto(ctx context.Context, reader *limits.Reader, q query.Query, run runner) ([]*frames.Frame, error) {
	if !q.Downsamples() || q.Points == query.PixelPoints {
		return run(ctx, reader, q)
	}
	raw := q
	raw.Builder.Read = query.Raw
	var result []*frames.Frame
	err := reader.Within(mostPanelValues, func() (err error) {
		result, err = run(ctx, reader, raw)
		return err
	})
	tooMany, isTooMany := errors.AsType[*limits.TooManyValues](err)
	switch {
	case !isTooMany:
		return result, err
	case q.Points == query.MostPoints:
		return run(ctx, reader, q)
	default:
		return nil, messages.TooManyPointsForPanel.With(tooMany.Limit)
	}
}
