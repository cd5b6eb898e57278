package frames

import (
	"strings"
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/assert"
)

func shownNames(legend string, series ...Series) (names []string, notices string) {
	result := Style{Clock: millis, Legend: legend}.Multi(series)
	for _, frame := range result {
		names = append(names, frame.Fields[0].Config.DisplayNameFromDS)
	}
	for _, notice := range result[0].Meta.Notices {
		notices += notice.Text
	}
	return names, notices
}

func TestALegendNamesThePartsOfASeries(t *testing.T) {
	pump := treeSeries("root.plant.pump1.temp", doubles(1))
	pump.Aggregate, pump.Unit = "max", "celsius"
	pump.Properties = map[string]string{"description": "Bearing", "trap": "{{device}} $1"}
	for legend, want := range map[string]string{
		"{{device}}": "root.plant.pump1",
		"{{aggregate}} of {{ measurement }} in {{unit}}": "max of temp in celsius",
		"{{alias}}":                         "temp",
		"{{description}}":                   "Bearing",
		"{{0}} {{2}} {{3}}":                 "root pump1 temp",
		"{{-1}} {{-2}} {{-4}}":              "temp pump1 root",
		"{{trap}}":                          "{{device}} $1",
		LegendText("{{device}}") + " {{1}}": "{{device}} plant",
	} {
		names, notices := shownNames(legend, pump)
		assert.Equal(t, []string{want}, names, legend)
		assert.Empty(t, notices, legend)
	}
}

func TestALegendWarnsOnlyOfANameThatNoSeriesHas(t *testing.T) {
	north := Series{Name: "v", Tags: []string{"depot"}, Labels: data.Labels{"depot": "north"}, Values: doubles(1)}
	untagged := Series{Name: "v", Tags: []string{"depot"}, Labels: data.Labels{}, Values: doubles(1)}
	names, notices := shownNames("at {{DEPOT}}", north, untagged)
	assert.Equal(t, []string{"at north", "at"}, names)
	assert.Empty(t, notices)

	_, notices = shownNames("{{depot}} {{dpot}}", north, untagged)
	assert.Contains(t, notices, "{{dpot}}")
	assert.NotContains(t, notices, "{{depot}}")
}

func TestWithoutALegendANameKeepsWhatTellsSeriesApart(t *testing.T) {
	for paths, want := range map[string][]string{
		"root.plant.pump1.temp":                                 {"pump1 temp"},
		"root.plant.pump1.temp root.plant.pump2.temp":           {"pump1 temp", "pump2 temp"},
		"root.plant.north.pump.temp root.plant.south.pump.temp": {"north.pump temp", "south.pump temp"},
		"root.plant.temp root.plant.pump.temp":                  {"plant temp", "pump temp"},
		"root.plant.*.temp":                                     {"plant temp"},
	} {
		var series []Series
		for path := range strings.FieldsSeq(paths) {
			series = append(series, treeSeries(path, doubles(1)))
		}
		names, _ := shownNames("", series...)
		assert.Equal(t, want, names)
	}
}

func TestSeriesWhoseTagsReadAlikeStillGetNamesOfTheirOwn(t *testing.T) {
	tagged := func(labels data.Labels) Series {
		return Series{Name: "v", Tags: []string{"from", "to"}, Labels: labels, Values: doubles(1)}
	}
	names, _ := shownNames("", tagged(data.Labels{"from": "a"}), tagged(data.Labels{"to": "a"}))
	assert.NotEqual(t, names[0], names[1])
}
