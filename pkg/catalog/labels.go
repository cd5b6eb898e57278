package catalog

import (
	"context"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Selection is the series that some patterns match and, with Within, that have a point in a range.
type Selection struct {
	Patterns []sqltext.Path
	Within   *query.Range
	// Keep is nil for all series.
	Keep func(Series) bool
}

// Select returns a selection's series, sorted.
func (c Catalog) Select(ctx context.Context, selection Selection, limit int) (List[Series], error) {
	if selection.Within == nil {
		return c.MatchAllIf(ctx, selection.Patterns, limit, selection.Keep)
	}
	all, err := c.MatchAllIf(ctx, selection.Patterns, maxScanned, selection.Keep)
	if err != nil {
		return List[Series]{}, err
	}
	active, err := c.Active(ctx, all.Items, *selection.Within)
	list := first(active, limit)
	list.Partial = list.Partial || all.Partial
	return list, err
}

// LabelKeys returns device, measurement and the tag keys of the matching series.
func (c Catalog) LabelKeys(ctx context.Context, patterns []sqltext.Path) (List[string], error) {
	all, err := c.MatchAll(ctx, patterns, listedAtMost)
	var keys []string
	for _, series := range all.Items {
		keys = slices.AppendSeq(keys, maps.Keys(series.Tags))
	}
	keys = slices.DeleteFunc(sortedNames(keys), func(key string) bool {
		return key == frames.DeviceLabel || key == frames.MeasurementLabel
	})
	return List[string]{Items: append([]string{frames.DeviceLabel, frames.MeasurementLabel}, keys...),
		Partial: all.Partial}, err
}

// LabelValues returns the distinct values of a label in a selection that hold a text, sorted. Where
// the key is a text measurement, they are its values in the selection's range.
func (c Catalog) LabelValues(
	ctx context.Context, selection Selection, key, contains string, limit int,
) (List[string], error) {
	// Each series costs a count, so a very long list is not narrowed to the range.
	const mostCounted = 5000
	all, err := c.MatchAllIf(ctx, selection.Patterns, maxScanned, selection.Keep)
	if err == nil && selection.Within != nil && len(all.Items) <= mostCounted {
		all.Items, err = c.SomeActive(ctx, all.Items, *selection.Within, func(series Series) string {
			if value, ok := series.Label(key); ok {
				return "=" + value
			}
			return series.Path.String() // Each text series has values of its own.
		})
	}
	if err != nil {
		return List[string]{}, err
	}
	var values []string
	var texts []sqltext.Path
	for _, series := range all.Items {
		if value, ok := series.Label(key); ok {
			values = append(values, value)
		} else if series.Measurement() == key && series.Type.Textual() {
			texts = append(texts, series.Path)
		}
	}
	if len(values) == 0 && len(texts) > 0 && selection.Within != nil {
		var cut bool
		values, cut, err = c.recentTexts(ctx, texts, *selection.Within)
		all.Partial = all.Partial || cut
	}
	list := first(sortedNames(slices.DeleteFunc(values,
		func(value string) bool { return !ContainsText(value, contains) })), limit)
	list.Partial = list.Partial || all.Partial
	return list, err
}

// Label returns the series' device, its measurement or one of its tags.
func (s Series) Label(key string) (value string, ok bool) {
	switch key {
	case frames.DeviceLabel:
		return s.Device().String(), true
	case frames.MeasurementLabel:
		return s.Measurement(), true
	}
	value, ok = s.Tags[key]
	if !ok && key == frames.DeviceColumn {
		return s.Label(frames.DeviceLabel)
	}
	return value, ok
}
