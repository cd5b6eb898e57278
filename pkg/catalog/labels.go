package catalog

import (
	"context"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// The labels that every series has, beside its tags.
const (
	DeviceLabel      = "device"
	MeasurementLabel = "measurement"
)

// Selection is the series that some patterns match and, with Within, that have a point in a range.
type Selection struct {
	Patterns []sqltext.Path
	Within   *query.Range
	// Keep is nil for all series.
	Keep func(Series) bool
}

// DeviceColumn is what a table calls the device. A click on its cell filters by that key.
const DeviceColumn = "Device"

// Select returns a selection's series, sorted.
func Select(ctx context.Context, source Source, traits iotdb.Traits, selection Selection, limit int) (List[Series], error) {
	if selection.Within == nil {
		return MatchAllIf(ctx, source, traits, selection.Patterns, limit, selection.Keep)
	}
	all, err := MatchAllIf(ctx, source, traits, selection.Patterns, scanned, selection.Keep)
	if err != nil {
		return List[Series]{}, err
	}
	active, err := Active(ctx, source, traits, all.Items, *selection.Within)
	list := first(active, limit)
	list.Partial = list.Partial || all.Partial
	return list, err
}

// LabelKeys returns device, measurement and the tag keys of the matching series.
func LabelKeys(ctx context.Context, source Source, traits iotdb.Traits, patterns []sqltext.Path) (List[string], error) {
	all, err := MatchAll(ctx, source, traits, patterns, listedAtMost)
	var keys []string
	for _, series := range all.Items {
		keys = slices.AppendSeq(keys, maps.Keys(series.Tags))
	}
	keys = slices.DeleteFunc(sortedNames(keys), func(key string) bool { return key == DeviceLabel || key == MeasurementLabel })
	return List[string]{Items: append([]string{DeviceLabel, MeasurementLabel}, keys...), Partial: all.Partial}, err
}

// LabelValues returns the distinct values of a label in a selection that hold a text, sorted. Where
// the key is a text measurement, they are its values in the selection's range.
func LabelValues(ctx context.Context, source Source, traits iotdb.Traits, selection Selection, key, contains string, limit int) (List[string], error) {
	// Each series costs a count, so a very long list is not narrowed to the range.
	const mostCounted = 5000
	all, err := MatchAllIf(ctx, source, traits, selection.Patterns, scanned, selection.Keep)
	if err == nil && selection.Within != nil && len(all.Items) <= mostCounted {
		all.Items, err = Active(ctx, source, traits, all.Items, *selection.Within)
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
		values, cut, err = recentTexts(ctx, source, traits, texts, *selection.Within)
		all.Partial = all.Partial || cut
	}
	list := first(sortedNames(slices.DeleteFunc(values, func(value string) bool { return !Holds(value, contains) })), limit)
	list.Partial = list.Partial || all.Partial
	return list, err
}

// Label returns the series' device, its measurement or one of its tags.
func (s Series) Label(key string) (value string, ok bool) {
	switch key {
	case DeviceLabel:
		return s.Device().String(), true
	case MeasurementLabel:
		return s.Measurement(), true
	}
	value, ok = s.Tags[key]
	if !ok && key == DeviceColumn {
		return s.Label(DeviceLabel)
	}
	return value, ok
}
