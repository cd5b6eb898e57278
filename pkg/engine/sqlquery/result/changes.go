package result

import (
	"errors"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// ErrUnordered says that a row is no later than the one before it, so that a point which was left out may be a change
// after all.
var ErrUnordered = errors.New("the rows are not in order of time")

func (s *Splitter) addChanges(block *iotdb.Block, times []int64, account Account) error {
	for from, to := 0, 0; from < block.Len; from = to {
		to = s.runEnd(block, from)
		g := s.groupOf(block, from)
		for _, t := range times[from:to] {
			if g.rows > 0 && t <= g.latest {
				return ErrUnordered
			}
			g.rows, g.latest = g.rows+1, t
		}
		for i, v := range s.plan.values {
			points := column.Points{Times: times, Values: block.Columns[v.column]}
			if points = points.Slice(from, to); !v.keepsNulls {
				points = points.WithoutNulls()
			}
			if points.Len() == 0 {
				continue
			}
			if g.series[i] == nil {
				g.series[i], s.series = &seriesBuilder{}, s.series+1
			}
			if err := account(g.series[i].changes.AppendRunEnds(&points, 0, points.Len())); err != nil {
				return err
			}
		}
		if err := limits.CheckSeries(max(s.series, len(s.groups))); err != nil {
			return err
		}
	}
	return nil
}
