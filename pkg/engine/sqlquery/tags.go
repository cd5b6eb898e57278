package sqlquery

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/sqlquery/result"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// findTags looks up the series tags that the dashboard's filters name. A tree result does not hold them.
func (s *Statement) findTags(ctx context.Context) error {
	onTag := func(f result.Filter) bool { return f.Key != frames.DeviceLabel && f.Key != frames.MeasurementLabel }
	if s.Outline.Dialect == sqltext.Table || !s.Outline.Select || !slices.ContainsFunc(s.filters, onTag) {
		return nil
	}
	// The filters take what they need from each series, so none has to be kept.
	_, err := s.catalog.MatchAllIf(ctx, seriesPatterns(s.Outline), 1, func(series catalog.Series) bool {
		for i, f := range s.filters {
			value, tagged := series.Tags[f.Key]
			if !tagged || !onTag(f) {
				continue
			}
			if f.Tagged == nil {
				s.filters[i].Tagged = map[string]bool{}
			}
			s.filters[i].Tagged[series.Path.String()] = f.Matches(value)
		}
		return false
	})
	return err
}

// mostLookups bounds the statements that are worth spending on a narrow look-up.
const mostLookups = 16

// seriesPatterns returns patterns that cover the series of a tree query.
func seriesPatterns(shape outline.Outline) []sqltext.Path {
	var suffixes []sqltext.Path
	for _, item := range shape.Items {
		suffixes = append(suffixes, item.Path)
	}
	isComputed := func(path sqltext.Path) bool { return path == nil }
	if slices.ContainsFunc(suffixes, isComputed) || len(suffixes)*len(shape.Prefixes) > mostLookups {
		suffixes = []sqltext.Path{{{Name: "**", Wild: true}}}
	}
	var patterns []sqltext.Path
	for _, prefix := range shape.Prefixes {
		for _, suffix := range suffixes {
			patterns = append(patterns, slices.Concat(prefix, suffix))
		}
	}
	return patterns
}
