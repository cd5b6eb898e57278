package provisioning

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// site is the points of the demo's sibling devices. Each list is by the full path of the meter or the turbine.
type site struct{ meters, states, turbines, winds readings }

func readSite(t *testing.T, to int64) site {
	read := func(devices, measurement string) readings {
		all := readings{}
		for _, row := range rig.V2.ReadTree(t, fmt.Sprintf(
			"select %s from root.site.%s where time >= %d and time <= %d align by device", measurement, devices, to-day, to)).Rows {
			device := strings.Replace(row[1].(string), ".plc", ".meter", 1)
			all[device] = append(all[device], point{row[0].(int64), row[2]})
		}
		return all
	}
	return site{read("*.meter", "kw"), read("*.plc", "state"), read("turbines.*", "kw"), read("turbines.*", "wind")}
}

// requireByDevice holds a table that has one row for each device to some values.
func requireByDevice(t *testing.T, a answer, column string, want map[string]float64) {
	got := map[string]float64{}
	for _, row := range records(t, a) {
		got[row["Device"].(string)] = row[column].(float64)
	}
	require.Len(t, records(t, a), len(want))
	require.InDeltaMapValues(t, want, got, 1e-6)
}

// requireBins holds a table to a value for each device and bin, with each device's bins in rising order.
func requireBins(t *testing.T, a answer, split string, want map[string]map[float64]float64) {
	bins := map[string][]float64{}
	for _, row := range records(t, a) {
		device, bin := row["Device"].(string), row[split].(float64)
		if _, wanted := want[device][bin]; !wanted && row["kw"] == nil {
			continue // The wind held a value into the range, but no power was measured with it.
		}
		bins[device] = append(bins[device], bin)
		require.InDelta(t, want[device][bin], row["kw"], 1e-6, row)
	}
	require.Len(t, bins, len(want))
	for device, values := range want {
		require.Equal(t, slices.Sorted(maps.Keys(values)), bins[device], device)
	}
}

func (s site) requireIdleEnergy(t *testing.T, a answer) {
	requireByDevice(t, a, "kw", reduced(s.meters, func(meter string, power points) (kWh float64) {
		for _, state := range s.states[meter].stretches(a.from, a.to) {
			if state.value == "idle" {
				kWh += line{"power": power}.kWh(state.from, state.to)
			}
		}
		require.Positive(t, kWh)
		return kWh
	}))
}

func (s site) requireTimeAboveLimits(t *testing.T, a answer) {
	limits := map[string]float64{"root.site.l1.meter": 125, "root.site.l2.meter": 184, "root.site.l3.meter": 92}
	requireByDevice(t, a, "kw", reduced(s.meters, func(meter string, power points) (seconds float64) {
		for value, held := range power.secondsAt(a.from, a.to) {
			if value.(float64) > limits[meter] {
				seconds += held
			}
		}
		return seconds
	}))
}

func (s site) requireHistograms(t *testing.T, a answer) {
	want := map[string]map[float64]float64{}
	for meter, power := range s.meters {
		want[meter] = map[float64]float64{}
		for value, held := range power.secondsAt(a.from, a.to) {
			if held > 0 {
				want[meter][math.Floor(value.(float64)/10)*10] += held
			}
		}
	}
	requireBins(t, a, "floor(kw / 10) * 10", want)
}

func (s site) requirePowerCurves(t *testing.T, a answer) {
	whole, want := stretch{from: a.from, to: a.to}, map[string]map[float64]float64{}
	for turbine, power := range s.turbines {
		// A turbine measures both at the same times.
		winds, powers := s.winds[turbine].during(whole, a), map[float64][]float64{}
		for i, kilowatts := range power.during(whole, a) {
			bin := math.Floor(2*winds[i]) / 2
			powers[bin] = append(powers[bin], kilowatts)
		}
		want[turbine] = map[float64]float64{}
		for bin, values := range powers {
			want[turbine][bin] = mean(values)
		}
	}
	requireBins(t, a, "floor(wind / 0.5) * 0.5", want)
}

func (s site) sharesOfMedian(from, to int64) map[string]float64 {
	meanOf := func(_ string, power points) float64 {
		return mean(power.during(stretch{from: from, to: to}, answer{from: from, to: to}))
	}
	// There are five turbines.
	median := slices.Sorted(maps.Values(reduced(s.turbines, meanOf)))[2]
	return reduced(s.turbines, func(name string, power points) float64 { return meanOf(name, power) / median })
}

func (s site) requireSharesOfMedian(t *testing.T, a answer) {
	requireByDevice(t, a, "Share of median", s.sharesOfMedian(a.from, a.to))
}
