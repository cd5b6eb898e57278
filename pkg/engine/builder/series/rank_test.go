package series

import (
	"slices"
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// machine returns one series of a device in the tree, with a value of avg.
func machine(t *testing.T, site, name, values string) Series {
	device := sqltext.Path{{Name: "root"}, {Name: site}, {Name: name}}
	s := Series{BaseKey: device.String(), Series: frames.Series{
		Name: "v", Measurement: "v", Aggregate: "avg", Device: device, Labels: data.Labels{}, Values: numbers(t, column.Double, values),
	}}
	for i := range device {
		s.SortKey.Names = append(s.SortKey.Names, &device[i].Name)
	}
	return s
}

func winnersOf(t *testing.T, ranking plan.Ranking, all ...Series) (names []string) {
	winners, err := Rank(&plan.Plan{Ranking: &ranking}, slices.Clone(all), nil)
	require.NoError(t, err)
	kept := winners.Keep(all)
	slices.SortFunc(kept, func(a, b Series) int { return a.SortKey.Compare(b.SortKey, frames.NullsFirst) })
	for _, s := range kept {
		names = append(names, s.Device[2].Name)
	}
	return names
}

func TestOfEqualSeriesTopKeepsTheFirstByName(t *testing.T) {
	all := []Series{machine(t, "a", "m3", "5"), machine(t, "a", "m1", "5"), machine(t, "a", "m4", "9"), machine(t, "a", "m2", "5")}
	assert.Equal(t, []string{"m4", "m1", "m2"}, winnersOf(t, plan.Ranking{Count: 3, By: "avg", Descending: true}, all...))
	assert.Equal(t, []string{"m1", "m2"}, winnersOf(t, plan.Ranking{Count: 2, By: "avg"}, all...))
}

// The sum of both infinities is NaN.
func TestASeriesWithoutANumberIsNeitherLowNorHigh(t *testing.T) {
	all := []Series{machine(t, "a", "nan", "NaN"), machine(t, "a", "null", "-"), machine(t, "a", "m1", "3")}
	below, err := filter.New(sqltext.Tree, "avg", "<", []string{"10"})
	require.NoError(t, err)
	assert.Equal(t, []string{"m1"}, winnersOf(t, plan.Ranking{Having: []filter.Filter{below}}, all...))
	assert.Equal(t, []string{"m1"}, winnersOf(t, plan.Ranking{Count: 3, By: "avg"}, all...))
}

func combined(t *testing.T, p plan.Plan, all ...Series) map[string]Series {
	collector := NewCollector(&p, limits.Unlimited(t.Context(), iotdb.Traits{}).Result(t.Context()), &frames.Log{})
	require.NoError(t, collector.Add(all...))
	byDevice := map[string]Series{}
	for _, s := range collector.Finish() {
		byDevice[s.Labels[frames.DeviceLabel]] = s
	}
	return byDevice
}

func TestCombinePassesOverTheDevicesWithoutAValue(t *testing.T) {
	all := []Series{machine(t, "a", "m1", "0.1 - - -4"), machine(t, "a", "m2", "0.2 7 - -2")}
	for how, want := range map[string]string{
		"sum": "0.3 7 - -6", "avg": "0.15 7 - -3", "min": "0.1 7 - -4", "max": "0.2 7 - -2", "count": "2 1 0 2",
	} {
		assert.Equal(t, want, textOf(combined(t, plan.Plan{Combine: how}, all...)["root.**"].Values), how)
	}
}

func TestACombinedSeriesKeepsAUnitThatAllItsDevicesShare(t *testing.T) {
	withUnit := func(s Series, unit string) Series {
		s.Unit = unit
		return s
	}
	all := []Series{
		withUnit(machine(t, "a", "m1", "1"), "kW"), withUnit(machine(t, "a", "m2", "2"), "kW"),
		withUnit(machine(t, "b", "m3", "3"), "kW"), withUnit(machine(t, "b", "m4", "4"), "W"),
	}
	sums := combined(t, plan.Plan{Combine: "sum", Level: []int{1}}, all...)
	assert.Equal(t, "kW", sums["root.a.*"].Unit)
	assert.Empty(t, sums["root.b.*"].Unit)
	assert.Empty(t, combined(t, plan.Plan{Combine: "count", Level: []int{1}}, all...)["root.a.*"].Unit)
}

func TestAValuesLabelNeverReplacesAnotherLabel(t *testing.T) {
	s := machine(t, "a", "m1", "1")
	s.Tags = []string{"site"}
	for signal, label := range map[string]string{"batch": "batch", "site": "_site", "device": "_device", "measurement": "_measurement"} {
		assert.Equal(t, data.Labels{label: "x"}, s.WithValue(signal, column.Text, "x").Labels)
	}
	assert.Empty(t, s.Labels)
}
