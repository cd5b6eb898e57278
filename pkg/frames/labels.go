package frames

import (
	"slices"

	"github.com/grafana/grafana-plugin-sdk-go/data"
)

// The labels that the plugin gives to series, beside their tags.
const (
	DeviceLabel      = "device"
	MeasurementLabel = "measurement"
	AggregateLabel   = "aggregate"
)

// DeviceColumn is what a table calls the device. A click on one of its cells filters by this key.
const DeviceColumn = "Device"

// A tag can have the name of one of the plugin's labels, which then needs another. The builder and SQL
// choose it differently. Alert rules and overrides depend on both, so neither can change.

// SetLabel gives a builder series one more label. If a tag has its name, the label gets _ in front.
func (s *Series) SetLabel(name, value string) {
	for slices.Contains(s.Tags, name) {
		name = "_" + name
	}
	labels := data.Labels{name: value}
	for key, old := range s.Labels {
		if key != name {
			labels[key] = old
		}
	}
	s.Labels = labels
}

// FreeSQLLabel returns the name for a label of a SQL result. If it is taken, it gets _ at its end.
func FreeSQLLabel(name string, taken map[string]bool) string {
	for taken[name] {
		name += "_"
	}
	return name
}
