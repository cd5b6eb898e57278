package catalog

import (
	"slices"
	"sync"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
)

// SeriesFilter is a filter, and what the series that were listed so far tell of its key.
type SeriesFilter struct {
	filter.Filter
	// OnLabel says that the key is device, measurement, or a tag of some series.
	OnLabel bool
	// Measurements holds the series whose measurement is the key, by device.
	Measurements map[string]Series
}

// SeriesFilters tests series while they are listed, so that those which fail do not count toward a limit.
type SeriesFilters struct {
	mu  sync.Mutex
	All []*SeriesFilter
	// SawSeries says that some series has been tested.
	SawSeries bool
}

// NewSeriesFilters returns filters that have seen no series yet.
func NewSeriesFilters(filters []filter.Filter) *SeriesFilters {
	all := make([]*SeriesFilter, len(filters))
	for i, f := range filters {
		onLabel := f.Key == frames.DeviceLabel || f.Key == frames.MeasurementLabel
		all[i] = &SeriesFilter{Filter: f, OnLabel: onLabel, Measurements: map[string]Series{}}
	}
	return &SeriesFilters{All: all}
}

// Passes learns from a series, and reports whether it passes the filters that are known to be on labels.
func (filters *SeriesFilters) Passes(series Series) bool {
	filters.mu.Lock()
	defer filters.mu.Unlock()
	filters.SawSeries = true
	passes := true
	for _, f := range filters.All {
		value, labelled := series.Label(f.Key)
		f.OnLabel = f.OnLabel || labelled
		if series.Measurement() == f.Key {
			f.Measurements[series.Device().String()] = series
		}
		passes = passes && (!f.OnLabel || f.Matches(value))
	}
	return passes
}

// List returns the series that pass the filters on labels. The function list takes a test, or nil for none,
// and stops just past the limit. If List returns more than limit series, they are not all.
func (filters *SeriesFilters) List(limit int, list func(keep func(Series) bool) ([]Series, error)) ([]Series, error) {
	if len(filters.All) == 0 {
		return list(nil)
	}
	found, err := list(filters.Passes)
	if err == nil && len(found) > limit {
		// A key may be the tag of a series that was not reached. Learn from all of them, and try again.
		learn := func(series Series) bool {
			filters.Passes(series)
			return false
		}
		if _, err := list(learn); err != nil {
			return nil, err
		}
		return list(filters.Passes)
	}
	// A key may have proved to be a tag after the first series were kept.
	return slices.DeleteFunc(found, func(series Series) bool { return !filters.Passes(series) }), err
}
