package query

import (
	"math"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/seeded"
)

var firstHour = backend.TimeRange{From: time.Unix(0, 0), To: time.Unix(3600, 0)}

func parseIn(context Context, text string) (Query, error) {
	return Parse(backend.DataQuery{JSON: []byte(text), TimeRange: firstHour}, context)
}

func parsedIn(t *testing.T, context Context, text string) Query {
	q, err := parseIn(context, text)
	require.NoError(t, err, text)
	return q
}

func TestOnlyAPanelIsDownsampledAndNoRuleIsCached(t *testing.T) {
	for name, c := range map[string]struct {
		context                 Context
		text                    string
		downsamples, skipsCache bool
	}{
		"a panel":                          {Context{}, `{}`, true, false},
		"a panel that asks for fresh data": {Context{SkipCache: true}, `{}`, true, true},
		"a table":                          {Context{}, `{"format": "table"}`, false, false},
		"a raw read":                       {Context{}, `{"read": "raw"}`, false, false},
		"an expression":                    {Context{Purpose: Expression}, `{}`, false, false},
		"a rule":                           {Context{Purpose: Alert}, `{}`, false, true},
		"an annotation":                    {Context{}, `{"queryType": "annotation"}`, false, true},
		"a variable":                       {Context{}, `{"queryType": "variable"}`, false, true},
	} {
		q := parsedIn(t, c.context, c.text)
		assert.Equal(t, c.downsamples, q.Downsamples(), name)
		assert.Equal(t, c.skipsCache, q.SkipCache, name)
	}
}

func TestAStoredQueryCannotSetWhatTheRequestAndTheAdminDecide(t *testing.T) {
	q := parsedIn(t, Context{Purpose: Alert}, `{"queryType": "variable", "allowJexl": true, "AllowJexl": true}`)
	assert.Equal(t, Alert, q.Purpose)
	assert.False(t, q.AllowJexl)
}

func TestAPanelThatCalculatesGetsEveryPoint(t *testing.T) {
	for context, want := range map[Context]Points{
		{PanelType: "timeseries"}: PixelPoints,
		{PanelType: "stat"}:       MostPoints, {PanelType: "gauge"}: MostPoints, {PanelType: "bargauge"}: MostPoints, {PanelType: "piechart"}: MostPoints,
		{PanelType: "histogram"}: AllPoints, {PanelType: "heatmap"}: AllPoints, {PanelType: "barchart"}: AllPoints,
		{PanelType: "xychart"}: AllPoints, {PanelType: "table"}: AllPoints,
		{PanelType: "stat", Note: "iotdb:points=pixels"}:      PixelPoints,
		{PanelType: "timeseries", Note: "iotdb:points=all"}:   AllPoints,
		{PanelType: "histogram", Note: "iotdb:points=pixels"}: AllPoints,
		{PanelType: "stat", Note: "points=pixels"}:            MostPoints,
	} {
		assert.Equal(t, want, parsedIn(t, context, `{}`).Points, context)
	}
}

func TestDaysAreCutInTheNearestZoneThatIsNamed(t *testing.T) {
	const note = "iotdb:timezone=Asia%2FTokyo"
	for name, c := range map[string]struct {
		note, text, zone string
		purpose          Purpose
	}{
		"the query's":                                 {"", `{"timezone": "+08:00"}`, "+08:00", Panel},
		"else the data source's":                      {"", `{}`, "source", Panel},
		"the browser's is not known here":             {"", `{"timezone": "browser"}`, "source", Panel},
		"a public panel takes the dashboard's":        {note, `{"queryCachingTTL": 0, "dashboardTimezone": "UTC"}`, "Asia/Tokyo", Panel},
		"a public expression takes the stored one":    {"", `{"queryCachingTTL": 0, "dashboardTimezone": "UTC"}`, "UTC", Expression},
		"a logged-in viewer's panel is no expression": {"", `{"queryCachingTTL": 0, "datasourceId": 1}`, "source", Panel},
	} {
		q := parsedIn(t, Context{Zone: time.FixedZone("source", 0), Note: c.note}, c.text)
		assert.Equal(t, c.zone, q.Zone.String(), name)
		assert.Equal(t, c.purpose, q.Purpose, name)
	}
}

func TestAFaultyFieldIsAnErrorThatNamesIt(t *testing.T) {
	for text, name := range map[string]string{
		`[]`:                        "JSON object",
		`{"timezone": "Berlin"}`:    "Berlin",
		`{"limit": -1}`:             "limit",
		`{"limit": 1.5}`:            "limit",
		`{"level": "1,x"}`:          "level",
		`{"series": [["root.a"]]}`:  "series",
		`{"filters": {"key": "a"}}`: "filters",
		`{"while": [{"key": "a", "operator": "like", "value": "b"}]}`: "operator",
		`{"adHocFilters": "site=a"}`:                                  "adHocFilters",
		`{"variables": {"site": [{"text": "a"}]}}`:                    "site",
		`{"formulas": "a * b"}`:                                       "formulas",
		`{"top": 5}`:                                                  "top",
		`{"top": {"count": 5, "order": "up"}}`:                        "order",
		`{"lookup": "devices"}`:                                       "lookup",
		`{"lookup": {"kind": "devices", "inRange": "maybe"}}`:         "inRange",
	} {
		_, err := parseIn(Context{}, text)
		assert.ErrorContains(t, err, name, text)
	}
}

func TestAQueryIsKnownByItsFields(t *testing.T) {
	for text, want := range map[string]struct {
		kind       Kind
		unfinished bool
	}{
		`{"series": [" "]}`:        {KindBuilder, true},
		`{"series": ["root.a.v"]}`: {KindBuilder, false},
		`{"model": "table", "table": "t", "series": ["root.a.v"]}`:  {KindBuilder, true},
		`{"model": "table", "table": "t", "columns": ["v"]}`:        {KindBuilder, false},
		`{"editor": "sql", "rawSql": " \n"}`:                        {KindSQL, true},
		`{"rawSql": "show devices"}`:                                {KindSQL, false},
		`{"expression": ["v"]}`:                                     {KindOfficial, false},
		`{"expression": "$A * 2"}`:                                  {KindBuilder, true},
		`{"sqlType": "SQL: Table Model", "sql": "select 1"}`:        {KindOfficial, false},
		`{"officialVariable": "show devices"}`:                      {KindOfficialVariable, false},
		`{"lookup": {"kind": "devices"}, "rawSql": "show devices"}`: {KindLookup, false},
	} {
		q := parsedIn(t, Context{}, text)
		assert.Equal(t, want.kind, q.Kind, text)
		assert.Equal(t, want.unfinished, q.Unfinished(), text)
	}
}

func TestASimpleJSONTargetOpensInTheBuilder(t *testing.T) {
	q := parsedIn(t, Context{}, `{"target": "root.a.v", "type": "table"}`)
	assert.Equal(t, []string{"root.a.v"}, q.Builder.Series)
	assert.Equal(t, Table, q.Format)
	assert.Equal(t, "{{device}}.{{measurement}}", q.Legend)

	assert.Equal(t, []string{"root.b.v"}, parsedIn(t, Context{}, `{"target": "root.a.v", "series": ["root.b.v"]}`).Builder.Series)
	assert.Empty(t, parsedIn(t, Context{}, `{"target": "servers.*.cpu"}`).Builder.Series, "Graphite has a target too")
}

func TestRowsThatAreNotFilledInYetAreLeftOut(t *testing.T) {
	b := parsedIn(t, Context{}, `{"top": {"count": ""}, "formulas": [{"name": "a"}, {"expression": "v * 2"}], "having": [{"key": "max"}]}`).Builder
	assert.Nil(t, b.Top)
	assert.Empty(t, b.Having)
	assert.Equal(t, []Formula{{Name: "v * 2", Expression: "v * 2"}}, b.Formulas)
}

func TestAVariableKeepsItsValuesAsTheyAre(t *testing.T) {
	q := parsedIn(t, Context{}, `{"variables": {"id": 9007199254740993, "site": [" a ", "", " a "], "none": []}}`)
	assert.Equal(t, map[string][]string{"id": {"9007199254740993"}, "site": {" a ", "", " a "}, "none": {}}, q.Variables)
}

func TestARangeMustRunForwardWithinTheYearsOfAFrame(t *testing.T) {
	for years, want := range map[[2]int]string{{2025, 2024}: "ends before", {1677, 2024}: "1678", {2024, 2262}: "2261", {1678, 2261}: ""} {
		newYear := func(year int) time.Time { return time.Date(year, 1, 1, 0, 0, 0, 0, time.UTC) }
		q, err := Parse(backend.DataQuery{TimeRange: backend.TimeRange{From: newYear(years[0]), To: newYear(years[1])}, MaxDataPoints: 1}, Context{})
		if want == "" {
			require.NoError(t, err)
			assert.Positive(t, q.Interval, "584 years are more than a duration holds")
		} else {
			assert.ErrorContains(t, err, want, years)
		}
	}
}

func TestARangeHoldsEveryTickOfItsMilliseconds(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		at := rapid.Int64Range(-9e12, 9e12).Draw(t, "millisecond")
		for _, tick := range []time.Duration{time.Millisecond, time.Microsecond, time.Nanosecond} {
			first, last := Range{at, at}.First(tick), Range{at, at}.Last(tick)
			require.Equal(t, at*1e6, first*int64(tick))
			require.Equal(t, []int64{at - 1, at, at, at + 1},
				[]int64{Millis(first-1, tick), Millis(first, tick), Millis(last, tick), Millis(last+1, tick)})
		}
	})
}

func TestATimeBeyondTheServersClockDoesNotWrapAround(t *testing.T) {
	assert.Greater(t, Ticks(1e13, time.Nanosecond), int64(9e18))
	assert.Less(t, Ticks(math.MinInt64, time.Nanosecond), int64(-9e18))
}

func TestTheBucketsOfALogVolumeAreFewAndCoverTheRange(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		from := rapid.Int64Range(-1e6, 1e6).Draw(t, "from")
		q := Query{Range: Range{from, from + rapid.Int64Range(0, 1e7).Draw(t, "length")}}
		q.Interval = time.Duration(rapid.IntRange(1, 1e5).Draw(t, "interval")) * time.Millisecond
		edges := q.VolumeEdges(time.Microsecond)
		last := len(edges) - 1
		require.LessOrEqual(t, last, 1001)
		require.True(t, edges[0] <= from*1000 && from*1000 < edges[1])
		require.True(t, edges[last-1] <= q.Range.To*1000 && q.Range.To*1000 < edges[last])
	})
}
