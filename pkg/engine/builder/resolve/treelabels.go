package resolve

import (
	"slices"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/series"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// namesSeveralMeasurements looks at the query alone, so that a rule's labels do not change when a series appears.
func namesSeveralMeasurements(patterns []sqltext.Path) bool {
	return slices.ContainsFunc(patterns, func(pattern sqltext.Path) bool {
		last := pattern[len(pattern)-1]
		return last.Wild || last != patterns[0][len(patterns[0])-1]
	})
}

// nameSeries gives each member its result series. With a level, several members share one.
func nameSeries(members []*member, level []int, labelsMeasurement bool) {
	results := make(map[string]*series.Series, len(members))
	for _, m := range members {
		device := m.Device()
		if level != nil {
			device = series.KeepLevels(device, level)
		}
		m.result = m.seriesOn(device, labelsMeasurement)
		key := m.result.Key()
		if shared := results[key]; shared != nil {
			m.shareIn(shared)
			m.result = shared
		} else {
			results[key] = m.result
		}
	}
}

func (m *member) seriesOn(device sqltext.Path, labelsMeasurement bool) *series.Series {
	s := &series.Series{BaseKey: device.String()}
	s.Series = frames.Series{
		Name: m.Measurement(), Measurement: m.Measurement(), Device: device,
		Labels: data.Labels{frames.DeviceLabel: s.BaseKey},
		Alias:  m.Alias, Properties: m.Properties(), Unit: m.GrafanaUnit(),
		Values: column.Column{Type: m.Type}, SortKey: frames.SortKey{Pattern: m.pattern},
	}
	if labelsMeasurement {
		s.Labels[frames.MeasurementLabel] = m.Measurement()
	}
	s.SortKey.Names = make([]*string, 0, len(device)+1)
	for i := range device {
		s.SortKey.Names = append(s.SortKey.Names, &device[i].Name)
	}
	s.SortKey.Names = append(s.SortKey.Names, new(m.Measurement()))
	return s
}

// shareIn keeps what the member has in common with a series that others feed too. Numbers win over text.
func (m *member) shareIn(s *series.Series) {
	s.Properties = nil
	if s.Alias != m.Alias {
		s.Alias = ""
	}
	if s.Unit != m.GrafanaUnit() {
		s.Unit = ""
	}
	if own := s.Values.Type; own.Countable() == m.Type.Countable() {
		s.Values.Type = column.CommonType(own, m.Type)
	} else if m.Type.Countable() {
		s.Values.Type = m.Type
	}
}
