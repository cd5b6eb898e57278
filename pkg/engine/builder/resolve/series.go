package resolve

import (
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
)

// Series is one series of the result. Values.Type is set from the start.
type Series struct {
	frames.Series
	// BaseKey is the same for all series with the same device or tags.
	BaseKey string
	// splitTags is how many of Tags the query's splitBy names.
	splitTags int
}

// DeviceKey is BaseKey, and the value by which the series is split.
func (s Series) DeviceKey() string {
	if s.ValueLabel == "" {
		return s.BaseKey
	}
	return s.BaseKey + "\x00" + s.Labels[s.ValueLabel]
}

// Key is the same for all devices that feed the series.
func (s Series) Key() string { return s.DeviceKey() + "\x00" + s.Measurement }

// WithValue returns the part of the series in which a signal has a value.
func (s Series) WithValue(signal, value string) Series {
	s.ValueLabel = signal
	taken := []string{frames.DeviceLabel, frames.MeasurementLabel, frames.AggregateLabel}
	for slices.Contains(taken, s.ValueLabel) || slices.Contains(s.Tags, s.ValueLabel) {
		s.ValueLabel = "_" + s.ValueLabel
	}
	s.SetLabel(s.ValueLabel, value)
	s.Tags = append(slices.Clip(s.Tags), s.ValueLabel)
	s.SortKey.Names = append(slices.Clip(s.SortKey.Names), &value)
	return s
}

// Renamed returns another series of the same device, as the index-th of its kind.
func (s Series) Renamed(name, unit string, index int) Series {
	labels := maps.Clone(s.Labels)
	maps.DeleteFunc(labels, func(label, _ string) bool {
		return !slices.Contains(s.Tags, label) && label != frames.DeviceLabel
	})
	s.Labels, s.Name, s.Measurement, s.Alias, s.Aggregate = labels, name, name, "", ""
	s.Unit, s.SortKey.Column = unit, index
	return s
}

// Group returns the series into which combine puts one device's series.
func (r Resolver) Group(s Series) Series {
	group := s
	group.Labels, group.Properties, group.Alias = maps.Clone(s.Labels), nil, ""
	if s.Device != nil {
		group.Device = catalog.Everything()
		if level := r.query.Builder.Level; level != nil {
			group.Device = keepLevels(s.Device, level)
		}
		group.BaseKey = group.Device.String()
		group.Labels[frames.DeviceLabel] = group.BaseKey
		group.SortKey.Names = slices.Concat([]*string{&group.BaseKey}, s.SortKey.Names[len(s.Device):])
		return group
	}
	values := column.SplitKey(s.BaseKey)
	var key []byte
	for i := range s.splitTags {
		key = values.AppendKey(key, i)
	}
	for _, tag := range s.Tags[s.splitTags:values.Len()] {
		delete(group.Labels, tag)
	}
	group.BaseKey = string(key)
	group.Tags = slices.Delete(slices.Clone(s.Tags), s.splitTags, values.Len())
	group.SortKey.Names = slices.Delete(slices.Clone(s.SortKey.Names), s.splitTags, values.Len())
	return group
}
