package frames

import (
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// InFormat gives series the query's format. Rules and expressions always get labelled numbers.
func InFormat(q query.Query, tick time.Duration, series []Series, paging Paging) []*Frame {
	clock := Clock{Tick: tick, Zone: q.Zone}
	if q.Purpose == query.Variable {
		for i := range series {
			series[i].Values = Choices(series[i].Values)
		}
	}
	switch {
	case q.Builder.Read == query.Episodes && !q.NeedsNumericSeries():
		return clock.Episodes(series, paging)
	case q.Format == query.TimeSeries || q.NeedsNumericSeries():
		return Style{Clock: clock, Legend: q.Legend, NeedsNumericSeries: q.NeedsNumericSeries()}.Multi(series)
	case q.Format == query.Wide:
		return Style{Clock: clock, Legend: q.Legend}.Wide(series)
	case q.LogVolume:
		return clock.LogVolume(series, q.VolumeEdges(tick))
	case q.Format == query.Logs:
		return clock.Logs(series, paging)
	default:
		return clock.Long(series, paging)
	}
}
