package frames

import (
	"context"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// Budget is asked before a frame takes memory that its series did not. It may wait, and its error ends the work.
type Budget interface {
	// Reserve takes the nulls of a wide frame, which count as values.
	Reserve(ctx context.Context, values int64) error
	// ReserveEmptyCells takes those of a table.
	ReserveEmptyCells(ctx context.Context, cells int64) error
}

// InFormat gives series the query's format. Rules and expressions always get labelled numbers.
func InFormat(
	ctx context.Context, budget Budget, q query.Query, tick time.Duration, series []Series, paging Paging,
) ([]*Frame, error) {
	clock := Clock{Tick: tick, Zone: q.Zone}
	if q.Purpose == query.Variable {
		for i := range series {
			series[i].Values = Choices(series[i].Values)
		}
	}
	// A variable with many values makes a long legend, and each series gets a copy.
	if err := CheckText(int64(len(q.Legend)) * int64(len(series))); err != nil {
		return nil, err
	}
	switch {
	case q.Builder.Read == query.Episodes && !q.NeedsNumericSeries():
		return clock.Episodes(ctx, budget, series, paging)
	case q.Format == query.TimeSeries || q.NeedsNumericSeries():
		return Style{Clock: clock, Legend: q.Legend, NeedsNumericSeries: q.NeedsNumericSeries()}.Multi(series), nil
	case q.Format == query.Wide:
		return Style{Clock: clock, Legend: q.Legend}.Wide(ctx, budget, series)
	case q.LogVolume:
		return clock.LogVolume(ctx, budget, series, q.VolumeEdges(tick))
	case q.Format == query.Logs:
		return clock.Logs(ctx, budget, series, paging)
	default:
		return clock.Long(ctx, budget, series, paging)
	}
}
