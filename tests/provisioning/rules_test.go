package provisioning

import (
	"cmp"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/workbench/alert"
)

// ruleCheck says what a rule's instances must be, by machine or truck.
type ruleCheck struct {
	// value names the query or expression that the threshold is on.
	value string
	want  func(t *testing.T, now int64) map[string]float64
	fires func(value float64) bool
}

func reduced(all readings, reduce func(name string, p points) float64) map[string]float64 {
	values := map[string]float64{}
	for name, p := range all {
		values[name] = reduce(name, p)
	}
	return values
}

var ruleChecks = map[string]ruleCheck{
	"iotdb-too-hot": {"A", func(t *testing.T, now int64) map[string]float64 {
		return reduced(treeReadings(t, allMachines, "temp", now).since(now-300_000), func(_ string, p points) float64 {
			return slices.Max(p.floats())
		})
	}, func(celsius float64) bool { return celsius > 90 }},

	"iotdb-silent": {"A", func(t *testing.T, now int64) map[string]float64 {
		return reduced(treeReadings(t, allMachines, "temp", now), func(_ string, p points) float64 {
			return float64(now-p.last().time) / 1000
		})
	}, func(seconds float64) bool { return seconds > 600 }},

	"iotdb-overload": {"C", func(t *testing.T, now int64) map[string]float64 {
		current := treeReadings(t, allMachines, "current", now).since(now - 300_000)
		return reduced(treeReadings(t, allMachines, "voltage", now).since(now-300_000), func(machine string, voltage points) float64 {
			return mean(voltage.floats()) * mean(current[machine].floats()) / 1000
		})
	}, func(kilowatts float64) bool { return kilowatts > 36 }},

	"iotdb-hot-too-long": {"A", func(t *testing.T, now int64) map[string]float64 {
		return reduced(treeReadings(t, allMachines, "temp", now), func(_ string, p points) (seconds float64) {
			for _, s := range p.stretches(now-hour, min(now, p.last().time+300_000)) {
				if s.value.(float64) > 85 {
					seconds += s.seconds()
				}
			}
			return seconds
		})
	}, func(seconds float64) bool { return seconds > 600 }},

	"iotdb-behind-fleet": {"A", func(t *testing.T, now int64) map[string]float64 {
		return readSite(t, now).sharesOfMedian(now-hour/2, now)
	}, func(share float64) bool { return share < 0.8 }},

	"iotdb-low-fuel": {"A", func(t *testing.T, now int64) map[string]float64 {
		return reduced(tableReadings(t, allTrucks, "trucks", "fuel", now).since(now-600_000), func(_ string, p points) float64 {
			return slices.Min(p.floats())
		})
	}, func(percent float64) bool { return percent < 20 }},
}

func TestRulesGiveOneInstanceADevice(t *testing.T) {
	t.Parallel()
	end, settings := DemoEnd(t), provisioned(t)
	source := rig.OpenWith(t, settings.Settings())
	spikes := treeReadings(t, allMachines, "temp", end.UnixMilli())["compressor"].where(func(p point) bool { return p.value == 97.5 })
	afterSpike := time.UnixMilli(spikes.last().time).Add(time.Second)
	mustFire := map[string]struct {
		at      time.Time
		machine string
	}{
		"iotdb-too-hot": {afterSpike, "compressor"}, "iotdb-silent": {end, "dryer"},
		"iotdb-behind-fleet": {end, "root.site.turbines.t4"},
	}

	var rules []Rule
	for _, group := range parsed(t, "alerting").Groups {
		rules = append(rules, group.Rules...)
	}
	require.Len(t, rules, len(ruleChecks))
	for _, rule := range rules {
		t.Run(rule.UID, func(t *testing.T) {
			require.Contains(t, ruleChecks, rule.UID)
			for _, q := range rule.Data {
				require.Contains(t, []string{settings.UID, ExpressionUID}, q.DataSourceUID)
			}
			for _, now := range []time.Time{end, afterSpike} {
				firing := ruleChecks[rule.UID].require(t, rule.Evaluate(t, source.In(t), now), now)
				if known := mustFire[rule.UID]; known.at.Equal(now) {
					require.Equal(t, []string{known.machine}, firing)
				}
			}
		})
	}
}

func (c ruleCheck) require(t *testing.T, instances []alert.Instance, now time.Time) (firing []string) {
	want, got := c.want(t, now.UnixMilli()), map[string]float64{}
	require.GreaterOrEqual(t, len(want), len(allTrucks))
	for _, instance := range instances {
		name := cmp.Or(instance.Labels["truck"], machineOf(instance.Labels["device"]))
		value, err := strconv.ParseFloat(instance.Values[c.value], 64)
		require.NoError(t, err, instance)
		require.Equal(t, c.fires(value), instance.State == alert.Alerting, instance)
		if got[name] = value; c.fires(value) {
			firing = append(firing, name)
		}
	}
	require.Len(t, instances, len(want))
	require.InDeltaMapValues(t, want, got, 0.002)
	return firing
}
