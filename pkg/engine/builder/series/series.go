package series

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Series is one series of the result. Values.Type is set from the start.
type Series struct {
	frames.Series
	// BaseKey is the same for all series with the same device or tags.
	BaseKey string
	// SplitTags is how many of Tags the query's splitBy names.
	SplitTags int
	// Value stands for the values by which the series is split.
	Value string
}

// DeviceKey is BaseKey, and the value by which the series is split.
func (s Series) DeviceKey() string {
	if s.ValueLabels == nil {
		return s.BaseKey
	}
	return s.BaseKey + "\x00" + s.Value
}

// Key is the same for all devices that feed the series.
func (s Series) Key() string { return s.DeviceKey() + "\x00" + s.Measurement }

// WithValue returns the part of the series in which one more signal has a value.
func (s Series) WithValue(label string, t column.Type, value string) Series {
	taken := []string{frames.DeviceLabel, frames.MeasurementLabel, frames.AggregateLabel}
	for slices.Contains(taken, label) || slices.Contains(s.Tags, label) {
		label = "_" + label
	}
	s.SetLabel(label, value)
	s.ValueLabels, s.ValueTypes = append(slices.Clip(s.ValueLabels), label), append(slices.Clip(s.ValueTypes), t)
	s.Tags = append(slices.Clip(s.Tags), label)
	if t.Numeric() {
		value = inNumericOrder(value)
	}
	s.SortKey.Names = append(slices.Clip(s.SortKey.Names), &value)
	return s
}

// inNumericOrder gives a number a name that sorts as the number does.
func inNumericOrder(text string) string {
	number, _ := strconv.ParseFloat(text, 64)
	bits := math.Float64bits(number) | 1<<63
	if number < 0 {
		bits = ^bits
	}
	return fmt.Sprintf("%016x%s", bits, text)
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

// AsFormula returns the series of the same device for one of some formulas.
func (s Series) AsFormula(formulas *plan.Formulas, i int) Series {
	if s = s.Renamed(formulas.All[i].Name, formulas.All[i].Unit, i); len(formulas.All) > 1 {
		s.SetLabel(frames.MeasurementLabel, s.Name)
	}
	return s
}

// Group returns the series into which combine puts one device's series.
func (s Series) Group(level []int) Series {
	group := s
	group.Labels, group.Properties, group.Alias = maps.Clone(s.Labels), nil, ""
	if s.Device != nil {
		group.Device = sqltext.Path{s.Device[0], sqltext.AnyDepth}
		if level != nil {
			group.Device = KeepLevels(s.Device, level)
		}
		group.BaseKey = group.Device.String()
		group.Labels[frames.DeviceLabel] = group.BaseKey
		group.SortKey.Names = slices.Concat([]*string{&group.BaseKey}, s.SortKey.Names[len(s.Device):])
		return group
	}
	values := column.SplitKey(s.BaseKey)
	var key []byte
	for i := range s.SplitTags {
		key = values.AppendKey(key, i)
	}
	for _, tag := range s.Tags[s.SplitTags:values.Len()] {
		delete(group.Labels, tag)
	}
	group.BaseKey = string(key)
	group.Tags = slices.Delete(slices.Clone(s.Tags), s.SplitTags, values.Len())
	group.SortKey.Names = slices.Delete(slices.Clone(s.SortKey.Names), s.SplitTags, values.Len())
	return group
}

// KeepLevels puts * for every node but root and those at the levels, as GROUP BY LEVEL does.
func KeepLevels(device sqltext.Path, levels []int) sqltext.Path {
	kept := slices.Clone(device)
	for i := 1; i < len(kept); i++ {
		if !slices.Contains(levels, i) {
			kept[i] = sqltext.AnyNode
		}
	}
	return kept
}

// describe sets what a default name must say for the values to be read rightly. A label that names the aggregate is
// part of the name already.
func (s *Series) describe(p *plan.Plan) {
	unnamed := s.Aggregate
	if s.Labels[frames.AggregateLabel] != "" || p.Read != query.Aggregate {
		unnamed = ""
	}
	i := slices.IndexFunc(p.Functions, func(f aggregate.Function) bool { return f.Name == unnamed })
	s.IsOtherQuantity = i >= 0 && p.Functions[i].Unit != aggregate.SeriesUnit
	switch {
	case p.Combine != "" && unnamed != "" && unnamed != "avg":
		s.Merging = p.Combine + " of " + unnamed
	case p.Combine != "":
		s.Merging = p.Combine
	case p.MergesDevices:
		s.Merging = unnamed
	}
}
