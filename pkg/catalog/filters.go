package catalog

import "sync"

// Filter tests one label of a series, and holds what the series that were listed so far tell of its key.
type Filter struct {
	Key     string
	Matches func(value string) bool
	// OnLabel says that the key is device, measurement, or a tag of some series.
	OnLabel bool
	// Named holds the series whose measurement is the key, by device.
	Named map[string]Series
}

// Filters tests series while they are listed, so that those which fail do not count toward a limit.
type Filters struct {
	mu  sync.Mutex
	All []*Filter
	// Listed says that some series has been tested.
	Listed bool
}

// Add adds a filter.
func (filters *Filters) Add(key string, matches func(value string) bool) {
	filters.All = append(filters.All, &Filter{
		Key: key, Matches: matches, OnLabel: key == DeviceLabel || key == MeasurementLabel, Named: map[string]Series{},
	})
}

// Passes learns from a series, and reports whether it passes the filters that are known to be on labels.
// A key may prove to be a tag only later, so test the kept series again once all are listed.
func (filters *Filters) Passes(series Series) bool {
	filters.mu.Lock()
	defer filters.mu.Unlock()
	filters.Listed = true
	passes := true
	for _, f := range filters.All {
		value, labelled := series.Label(f.Key)
		f.OnLabel = f.OnLabel || labelled
		if series.Measurement() == f.Key {
			f.Named[series.Device().String()] = series
		}
		passes = passes && (!f.OnLabel || f.Matches(value))
	}
	return passes
}

// ListPassing lists the series that pass the filters. list takes a test, or nil for none, and stops just past the limit.
func ListPassing[T any](filters *Filters, limit int, list func(keep func(Series) bool) ([]T, error)) ([]T, error) {
	if len(filters.All) == 0 {
		return list(nil)
	}
	found, err := list(filters.Passes)
	if err != nil || len(found) <= limit {
		return found, err
	}
	// A key may be the tag of a series that was listed late, or not at all. Learn from all of them, and try again.
	if _, err := list(func(series Series) bool {
		filters.Passes(series)
		return false
	}); err != nil {
		return nil, err
	}
	return list(filters.Passes)
}
