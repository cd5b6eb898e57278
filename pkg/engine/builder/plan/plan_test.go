package plan

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/formula"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
)

const (
	hour = 3_600_000
	now  = 1000 * hour
)

// planOf plans a query of the tree model on a server that counts milliseconds.
func planOf(t *testing.T, from, to int64, fields ...string) (*Plan, error) {
	q := offline.Query(t, append([]string{`{"series": "root.a.*.v", "read": "aggregate", "interval": "1h"}`}, fields...)...)
	q.Range = query.Range{From: from, To: to}
	traits := iotdb.Traits{Tick: time.Millisecond, TreeDialect: sqltext.Tree}
	return New(q, traits, Facts{Now: now, CheckValues: limits.NewBudget(1000).Reader(t.Context(), nil, traits).CheckValues})
}

func mustPlan(t *testing.T, from, to int64, fields ...string) *Plan {
	p, err := planOf(t, from, to, fields...)
	require.NoError(t, err, fields)
	return p
}

func TestTheKeyStaysWhileTheRangeSlides(t *testing.T) {
	for _, fields := range []string{`{}`, `{"read": "auto"}`, `{"window": "3h", "wholeBuckets": true}`, `{"top": {"count": 1}}`} {
		assert.Equal(t, mustPlan(t, 0, 24*hour, fields).Key(), mustPlan(t, hour+5, 25*hour+5, fields).Key(), fields)
	}
}

// A cache that took one of these for another would give the wrong buckets.
func TestTheKeyChangesWithAllThatChangesABucket(t *testing.T) {
	while := func(condition string) string { return `{"while": [{"key": "state", ` + condition + `}]}` }
	formula := func(text string) string {
		return `{"formulas": [{"name": "f", "expression": "` + text + `"}], "variables": {"n": "2"}}`
	}
	seen := map[[32]byte]string{}
	for _, fields := range []string{
		`{}`, `{"aggregates": "max"}`, `{"interval": "2h"}`, `{"offset": "10m"}`, `{"timezone": "Asia/Kolkata"}`,
		`{"carryIn": true}`, `{"holdFor": "1m"}`, `{"holdFor": "2m"}`, `{"restartBelow": 0.5}`, `{"rollover": 256}`,
		`{"byValue": "batch"}`, `{"byValue": "state"}`, `{"level": 1}`, `{"timeShift": "1d"}`,
		while(`"operator": "=", "value": "run"`), while(`"operator": "!=", "value": "run"`), while(`"operator": "=", "value": "jam"`),
		while(`"operator": "=|", "values": ["r", "un"]`),
		formula("avg(v * $n)"), formula("avg(v * 3)"), formula("avg(w * $n)"),
		strings.Replace(formula("avg(v * $n)"), `"2"`, `"4"`, 1),
	} {
		key := mustPlan(t, 0, 24*hour, fields).Key()
		assert.Empty(t, seen[key], "has the key of %s", fields)
		seen[key] = fields
	}
	p := mustPlan(t, 0, 24*hour)
	assert.NotEqual(t, p.Key("one batch"), p.Key("another"))
}

func TestAMovingWindowReadsWholeBucketsBeforeTheRange(t *testing.T) {
	p := mustPlan(t, 10*hour+5, 12*hour-1, `{"window": "3h"}`)
	assert.Equal(t, calendar.Range{From: 8 * hour, End: 12 * hour}, p.Range)
	assert.Equal(t, []int64{10 * hour, 11 * hour}, p.Axis.Edges[p.Shown.From:p.Shown.To])
}

func TestEqualCallsAreWorkedOutOnce(t *testing.T) {
	p := mustPlan(t, 0, hour, `{"formulas": [
		{"name": "a", "expression": "avg(v) + AVG( v ) + max(v)"}, {"name": "b", "expression": "a / avg(v) - sum(v * w)"}]}`)
	require.Len(t, p.Formulas.Arguments, 2)
	assert.Len(t, p.Formulas.Arguments[0].Calls, 2)
	assert.Equal(t, []Signal{{Reference: formula.Reference{Name: "v"}}, {Reference: formula.Reference{Name: "w"}}}, p.Signals)
}

func TestEpisodesEndAtThePresent(t *testing.T) {
	p := mustPlan(t, now-hour, now+hour, `{"read": "episodes", "byValue": "state"}`)
	assert.Equal(t, calendar.Range{From: now - hour, End: now + 1}, p.Range)
}

func TestAPanelHasRoomForItsPixelsAndACarriedPoint(t *testing.T) {
	for _, length := range []int64{1, 999, 1000, 86_399_999, 31_536_000_000} {
		for _, from := range []int64{0, 12_345, 987_654_321} {
			p := mustPlan(t, from, from+length, `{"read": "auto"}`)
			assert.Less(t, p.Grid.Len(), p.MaxPoints)
			assert.True(t, p.Grid[0] <= from && p.Grid[p.Grid.Len()] > from+length)
		}
	}
}

func TestWhatHasNoMeaningIsRefused(t *testing.T) {
	formulas := func(list string) string { return `{"formulas": [` + list + `]}` }
	for fields, words := range map[string]string{
		`{"interval": "0s"}`:                                        "longer than zero",
		`{"interval": "often"}`:                                     "or range for one value",
		`{"interval": "1s"}`:                                        "more than 1000 values",
		`{"window": "2000h"}`:                                       "more than 1000 values",
		`{"read": "sampled", "interval": "1s"}`:                     "more than 1000 values",
		`{"window": "-1h"}`:                                         "longer than zero",
		`{"interval": "1d", "window": "1mo"}`:                       "a multiple of the interval",
		`{"read": "raw", "window": "1h"}`:                           "needs buckets",
		`{"read": "latest", "cumulative": true}`:                    "needs buckets",
		`{"aggregates": "sum", "cumulative": true, "window": "2h"}`: "several times",
		`{"holdFor": "-1m"}`:                                        "cannot be negative",
		`{"per": "1mo"}`:                                            "a fixed length",
		`{"restartBelow": 2}`:                                       "from 0 to 1",
		`{"rollover": -1}`:                                          "above 0",
		`{"top": {"count": "many"}}`:                                "a whole number",
		`{"having": [{"key": "temp", "value": "1"}]}`:               "not an aggregate",
		formulas(`{"name": "f", "expression": "1 + 1"}`):            "must call an aggregate",
		formulas(`{"name": "f", "expression": "avg(max(v))"}`):      "inside another",
		formulas(`{"name": "f", "expression": "avg(v)"}, {"name": "f", "expression": "max(v)"}`):           "Two formulas are named",
		formulas(`{"name": "f", "expression": "g"}, {"name": "g", "expression": "max(v)"}`):                "not an earlier formula",
		`{"read": "episodes", "byValue": "s", "formulas": [{"name": "duration", "expression": "avg(v)"}]}`: "its own column",
	} {
		_, err := planOf(t, 0, 24*hour, fields)
		assert.ErrorContains(t, err, words, fields)
	}
}

func TestAMistakeInAnotherModesFieldDoesNoHarm(t *testing.T) {
	for _, read := range []string{"raw", "auto", "latest"} {
		mustPlan(t, 0, hour, `{"aggregates": "mean", "interval": "often", "per": "never", "mergeWithin": "x", "read": "`+read+`"}`)
	}
}
