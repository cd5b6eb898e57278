package held

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

var carryIn = rig.JSON{"carryIn": true}

func (p *plant) writeExample() {
	write(p, "m1", "state", map[int64]string{-10: "run", 20: "jam", 30: "run", 50: "starved"})
	write(p, "m1", "batch", map[int64]string{-10: "B1", 30: "B2"})
	write(p, "m1", "temp", map[int64]float64{5: 70, 15: 90, 25: 50, 35: 80, 45: 88, 55: 30})
	write(p, "m1", "sp", map[int64]float64{-10: 75, 40: 80})
	write(p, "m1", "power", map[int64]float64{-10: 300, 20: 30, 30: 300, 50: 30})
	write(p, "m1", "tonnes", map[int64]float64{-1: 100, 19: 102, 49: 104})
	write(p, "m2", "power", map[int64]float64{-10: 100})
}

// numbers gives every value of m1's result over the first hour, series after series.
func (p *plant) numbers(signals string, fields ...rig.JSON) (all []float64) {
	p.t.Helper()
	for _, s := range rig.Series(p.t, p.Query(firstHour, p.query("m1", signals, fields...))) {
		all = append(all, s.Known()...)
	}
	return all
}

func (p *plant) points(signal string, fields ...rig.JSON) map[int64]any {
	p.t.Helper()
	return byMinute(rig.One(p.t, p.Query(firstHour, p.query("m1", signal, fields...))))
}

// episodes gives the named columns, with times as minutes from start.
func (p *plant) episodes(q rig.JSON, columns ...string) (rows [][]any) {
	p.t.Helper()
	table := rig.Table(p.t, p.Query(firstHour, q))
	for i := range table.Rows {
		var row []any
		for _, name := range columns {
			require.Contains(p.t, table.Columns, name)
			value := table.Column(name)[i]
			if at, isTime := value.(time.Time); isTime {
				value = int((at.UnixMilli() - start) / minute)
			}
			row = append(row, value)
		}
		rows = append(rows, row)
	}
	return rows
}

func TestTheExampleOfHeldValues(t *testing.T) {
	eachPlant(t, func(t *testing.T, p *plant) {
		p.writeExample()
		require.Equal(t, []float64{82}, p.numbers("temp", overRange("avg"), while("state = run")))
		require.Equal(t, []float64{1200}, p.numbers("temp", overRange("duration"), while("temp > 85")))
		rig.NoData(t, p.Query(firstHour, p.query("m1", "state", rig.JSON{"read": "latest"}, while("state = jam"))))
		require.Equal(t, map[int64]any{50: "starved"}, p.points("state", rig.JSON{"read": "latest"}, while("state = starved")))

		byState, perState := map[string][]float64{}, p.query("m1", "state", overRange("duration", "starts"), rig.JSON{"byValue": "state"})
		for _, s := range rig.Series(t, p.Query(firstHour, perState)) {
			byState[s.Labels["state"]] = append(byState[s.Labels["state"]], s.Floats()...)
		}
		require.Equal(t, map[string][]float64{"run": {2400, 1}, "jam": {600, 1}, "starved": {600, 1}}, byState)

		batches := rig.ByLabel(t, p.Query(firstHour, p.query("m1", "temp", overRange("avg"), rig.JSON{"byValue": "batch"})), "batch")
		require.Len(t, batches, 2)
		require.Equal(t, [][]float64{{70}, {66}}, [][]float64{batches["B1"].Floats(), batches["B2"].Floats()})
		require.Equal(t, []float64{210}, p.numbers("power", overRange("integral"), rig.JSON{"per": "1h"}))

		excursions := p.query("m1", "temp", rig.JSON{"read": "episodes", "aggregates": []string{"max"}}, while("temp > 85"))
		require.Equal(t, [][]any{{15, 25, 600.0, 90.0, ""}, {45, 55, 600.0, 88.0, ""}},
			p.episodes(excursions, "time", "timeEnd", "duration", "max(temp)", "cut"))
		perBatch := p.query("m1", "temp", rig.JSON{"read": "episodes", "aggregates": []string{"avg"}, "byValue": "batch"})
		require.Equal(t, [][]any{{"B1", 0, 30, 70.0, "start"}, {"B2", 30, 60, 66.0, "end"}},
			p.episodes(perBatch, "batch", "time", "timeEnd", "avg(temp)", "cut"))

		require.Equal(t, map[int64]any{0: 75.0, 40: 80.0, 60: 80.0}, p.points("sp", rig.JSON{"read": "raw", "steps": true}))
		sampled := rig.JSON{"read": "sampled", "interval": "20m"}
		require.Equal(t, map[int64]any{0: nil, 20: 90.0, 40: 80.0, 60: 30.0}, p.points("temp", sampled))
		require.Equal(t, map[int64]any{0: nil, 20: 70.0, 40: 84.0, 60: nil}, p.points("temp", sampled, rig.JSON{"fill": "linear"}))
	})
}

func TestTheExampleOfCalculations(t *testing.T) {
	eachPlant(t, func(t *testing.T, p *plant) {
		p.writeExample()
		perTonne := formulas("kWh", "integral(power)", "t", "increase(tonnes)", "kWh per t", "kWh / t")
		require.Equal(t, []float64{210, 4, 52.5}, p.numbers("power", overRange(), perTonne, rig.JSON{"per": "1h"}, carryIn))
		require.Equal(t, map[int64]any{5: -5.0, 15: 15.0, 25: -25.0, 35: 5.0, 40: 0.0, 45: 8.0, 55: -50.0},
			p.points("temp", formulas("error", "temp - sp"), rig.JSON{"read": "raw"}))

		line := p.query("*", "power", overRange("timeAvg"), carryIn, rig.JSON{"combine": "sum"}, p.all())
		require.Equal(t, []float64{310}, rig.One(t, p.Query(firstHour, line)).Floats())
		top := p.query("*", "power", overRange("timeAvg"), carryIn, rig.JSON{"top": rig.JSON{"count": 1, "by": "timeAvg"}})
		require.Equal(t, "m1", ownerOf(rig.One(t, p.Query(firstHour, top)).Labels))

		earlier := p.query("m1", "temp", overRange("avg"), rig.JSON{"timeShift": "30m"})
		require.Equal(t, []float64{70}, rig.One(t, p.Query(rig.Millis(start+30*minute, start+hour), earlier)).Floats())
		require.Equal(t, []float64{70, 80, 70, 65, 84, 59}, p.numbers("temp", every("10m", "avg"), rig.JSON{"window": "20m"})[:6])
		require.Equal(t, []float64{2, 4}, p.numbers("tonnes", every("30m", "increase"), carryIn, rig.JSON{"cumulative": true})[:2])
		require.Equal(t, []float64{75, 89, -40}, p.numbers("temp", overRange("median", "p90", "delta")))
	})
}
