package engine_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/cache"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/memory"
)

// panel is one query that is refreshed on a data source with the cache.
type panel struct {
	t      *testing.T
	plant  *memory.Plant
	source memory.DataSource
	query  rig.JSON
}

// newPanel has a temp of 1 and a state of run at each minute of twelve hours. Its query is by the hour.
func newPanel(t *testing.T, minPoints int64, q rig.JSON) panel {
	plant := fleet(1, numbers(12*60, minute, one), "temp")
	q["read"], q["interval"] = cmp.Or(q["read"], "aggregate"), "1h"
	with := builder.Builder{Cache: cache.New(minPoints), Off: builder.FewPointsAtOnce} // Its margin would hide what is read.
	p := panel{t, plant, plant.Open(t, present, engine.Options{Builder: with}), inTree("temp", q)}
	p.setState(-day, "run")
	return p
}

func (p panel) write(at int64, value float64) {
	p.plant.Write("north", "m0", "temp", column.Points{Times: []int64{origin + at}, Values: column.Column{Type: column.Double, Float64s: []float64{value}}})
}

func (p panel) setState(at int64, state string) {
	p.plant.Write("north", "m0", "state", column.Points{Times: []int64{origin + at}, Values: column.Column{Type: column.Text, Strings: []string{state}}})
}

// refresh reads six hours from one on, and reports whether it left some of them unread.
func (p panel) refresh(from int64, change ...func(*rig.Request)) (values []float64, isReused bool) {
	request := rig.Millis(origin+from*hour, origin+(from+6)*hour-1)
	for _, apply := range change {
		apply(&request)
	}
	response := p.source.Query(request, p.query)
	return rig.One(p.t, response).Floats(), !strings.Contains(rig.Executed(response), fmt.Sprint(origin+from*hour, " ", origin+(from+6)*hour))
}

func (p panel) requireRefresh(from int64, isReused bool, want ...float64) {
	p.t.Helper()
	values, reused := p.refresh(from)
	require.Equal(p.t, want, values)
	require.Equal(p.t, isReused, reused, "buckets are reused")
}

func TestARefreshReusesTheBucketsThatAreStillInTheRange(t *testing.T) {
	p := newPanel(t, 0, rig.JSON{"aggregates": "sum"})
	p.write(3*hour, 2)
	p.requireRefresh(0, false, 60, 60, 60, 61, 60, 60)
	p.requireRefresh(0, true, 60, 60, 60, 61, 60, 60)
	p.requireRefresh(2, true, 60, 61, 60, 60, 60, 60)
	p.requireRefresh(6, false, 60, 60, 60, 60, 60, 60)
}

func TestARefreshSeesALatePointAndACorrectedOne(t *testing.T) {
	p := newPanel(t, 0, rig.JSON{"aggregates": "sum"})
	p.refresh(0)
	p.write(2*hour+1, 0)
	p.requireRefresh(0, false, 60, 60, 60, 60, 60, 60)
	p.write(3*hour, 0.5)
	p.requireRefresh(0, false, 60, 60, 60, 59.5, 60, 60)
	// The outer buckets are always read.
	p.write(5*hour+minute, 5)
	p.requireRefresh(0, true, 60, 60, 60, 59.5, 60, 64)
}

func TestARefreshUnderWhileSeesACorrectedState(t *testing.T) {
	p := newPanel(t, 0, rig.JSON{"aggregates": "count", "while": while("state", "=", "run")})
	p.setState(2*hour, "jam")
	p.setState(3*hour, "run")
	p.requireRefresh(0, false, 60, 60, 0, 60, 60, 60)
	p.requireRefresh(0, true, 60, 60, 0, 60, 60, 60)
	p.setState(2*hour, "run")
	p.requireRefresh(0, false, 60, 60, 60, 60, 60, 60)
	p.setState(-hour, "jam")
	p.requireRefresh(0, false, 0, 0, 60, 60, 60, 60)
}

func TestARefreshSeesTheReadingThatClosesACachedBucket(t *testing.T) {
	p := newPanel(t, 0, rig.JSON{"aggregates": "increase", "restartBelow": 0})
	p.requireRefresh(0, false, 0, 0, 0, 0, 0, 0)
	p.requireRefresh(0, true, 0, 0, 0, 0, 0, 0)
	p.write(5*hour, 8)
	p.requireRefresh(0, false, 0, 0, 0, 0, 7, -7)
}

func TestARefreshSeesTheReadingThatSpreadsOverACachedBucket(t *testing.T) {
	plant, q := fleet(1, numbers(2, hour, func(i int) float64 { return float64(i) }), "kwh"), rig.JSON{"aggregates": "rate", "per": "1h"}
	q["read"], q["interval"] = "aggregate", "1h"
	source := plant.Open(t, present, engine.Options{Builder: builder.Builder{Cache: cache.New(0)}})
	require.Equal(t, []float64{1, 0, 0, 0}, rig.One(t, source.Query(firstOf(4*hour), inTree("kwh", q))).Floats())
	late := numbers(1, hour, func(int) float64 { return 11 })
	late.Times[0] += 6 * hour
	plant.Write("north", "m0", "kwh", late)
	require.Equal(t, []float64{1, 2, 2, 2}, rig.One(t, source.Query(firstOf(4*hour), inTree("kwh", q))).Floats())
}

func TestARefreshOfAnIntegralForgetsAValueThatHasLeftTheRange(t *testing.T) {
	p := newPanel(t, 0, rig.JSON{"formulas": formulas("integral(load)", 0), "holdFor": "30m", "per": "1h"})
	p.plant.Write("north", "m0", "load", numbers(2, 5*hour, func(int) float64 { return 2 }))
	p.requireRefresh(0, false, 1, 0, 0, 0, 0, 1)
	values, isReused := p.refresh(1)
	assert.True(t, isReused)
	assert.Equal(t, "[NaN NaN NaN NaN 1 0]", fmt.Sprint(values))
}

func TestARefreshWithStepsReadsOnlyTheEdges(t *testing.T) {
	p := newPanel(t, 0, rig.JSON{"read": "auto", "steps": true})
	narrow := func(r *rig.Request) { r.MaxDataPoints = 20 }
	p.write(3*hour, 7)
	p.refresh(0, narrow)
	values, isReused := p.refresh(1, narrow)
	assert.True(t, isReused)
	assert.Contains(t, values, 7.0)
}

func TestARefreshSeesACorrectedSignalOfAnotherDevice(t *testing.T) {
	p := newPanel(t, 0, rig.JSON{"aggregates": "count", "while": while(memory.Prefix+".south.plc.open", "=", 1)})
	p.plant.Write("south", "plc", "open", numbers(12, hour, one))
	p.requireRefresh(0, false, 60, 60, 60, 60, 60, 60)
	p.requireRefresh(0, true, 60, 60, 60, 60, 60, 60)
	p.plant.Write("south", "plc", "open", numbers(4, hour, func(i int) float64 { return float64(1 - i/3) }))
	p.requireRefresh(0, false, 60, 60, 60, 0, 60, 60)
}

func TestWhatIsNeverCached(t *testing.T) {
	for name, c := range map[string]struct {
		query     rig.JSON
		minPoints int64
		change    func(*rig.Request)
	}{
		"a rule":                {rig.JSON{}, 0, func(r *rig.Request) { r.Alert = true }},
		"X-Cache-Skip":          {rig.JSON{}, 0, func(r *rig.Request) { r.SkipCache = true }},
		"few points":            {rig.JSON{}, 1000, func(*rig.Request) {}},
		"a percentile":          {rig.JSON{"aggregates": "median"}, 0, func(*rig.Request) {}},
		"a condition on rows":   {rig.JSON{"where": "temp > 0"}, 0, func(*rig.Request) {}},
		"rises without carryIn": {rig.JSON{"aggregates": "increase", "carryIn": false}, 0, func(*rig.Request) {}},
	} {
		p := newPanel(t, c.minPoints, c.query)
		p.refresh(0, c.change)
		_, isReused := p.refresh(0, c.change)
		assert.False(t, isReused, name)
	}
}

func TestAValueThatHasLeftTheRangeHasNoSeries(t *testing.T) {
	p := newPanel(t, 0, rig.JSON{"aggregates": "count", "byValue": "state"})
	p.setState(hour, "jam")
	p.setState(2*hour, "run")
	require.Len(t, rig.Series(t, p.source.Query(firstOf(6*hour), p.query)), 2)
	p.requireRefresh(2, true, 60, 60, 60, 60, 60, 60)
}
