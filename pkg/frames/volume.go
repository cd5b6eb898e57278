package frames

import (
	"context"
	"maps"
	"slices"
	"sort"
	"strings"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// LogVolume counts the lines of Logs in each bucket, with a series for each severity. Bucket i is [edges[i], edges[i+1]).
func (c Clock) LogVolume(ctx context.Context, budget Budget, series []Series, edges []int64) ([]*Frame, error) {
	rows, err := join(ctx, series, Paging{}, budget.ReserveEmptyCells)
	if err != nil {
		return nil, err
	}
	counts := map[string][]int64{}
	for row, t := range rows.times {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		line, ok := rows.line(row)
		bucket := sort.Search(len(edges), func(i int) bool { return edges[i] > t }) - 1
		if !ok || bucket < 0 || bucket == len(edges)-1 {
			continue
		}
		level := strings.ToLower(line.severity)
		if level == "" {
			level = "unknown"
		}
		if counts[level] == nil {
			counts[level] = make([]int64, len(edges)-1)
		}
		counts[level][bucket]++
	}
	var volumes []Series
	for _, level := range slices.Sorted(maps.Keys(counts)) {
		volumes = append(volumes, Series{
			Name: "Value", Labels: data.Labels{"level": level},
			Times: edges[:len(edges)-1], Values: column.Column{Type: column.Int64, Int64s: counts[level]},
		})
	}
	return Style{Clock: c, Legend: "{{level}}"}.Multi(volumes), nil
}
