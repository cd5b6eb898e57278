package provisioning

import (
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// These checks serve both a recipe and the panel of the Shift report that is made from it.

// record is a row of a table, by the names of its columns.
type record map[string]any

func (r record) millis(column string) int64 { return r[column].(time.Time).UnixMilli() }

func records(t *testing.T, a answer) (all []record) {
	table := rig.Table(t, a.DataResponse)
	for _, row := range table.Rows {
		one := record{}
		for i, name := range table.Columns {
			one[name] = row[i]
		}
		all = append(all, one)
	}
	return all
}

// eachLine holds that a table has rows of each line and of no other, and checks them line by line.
func (f factory) eachLine(t *testing.T, a answer, check func(l line, rows []record)) {
	byLine := map[string][]record{}
	for _, row := range records(t, a) {
		name := strings.TrimPrefix(row["Device"].(string), "root.factory.")
		byLine[name] = append(byLine[name], row)
	}
	require.ElementsMatch(t, slices.Collect(maps.Keys(f)), slices.Collect(maps.Keys(byLine)))
	for name, rows := range byLine {
		check(f[name], rows)
	}
}

// column checks a table that has one row for each line.
func (f factory) column(name string, figure func(l line, from, to int64) float64) func(*testing.T, answer) {
	return func(t *testing.T, a answer) {
		f.eachLine(t, a, func(l line, rows []record) {
			require.Len(t, rows, 1)
			require.InDelta(t, figure(l, a.from, a.to), rows[0][name], 1e-6, rows[0])
		})
	}
}

func (f factory) requireOEE(t *testing.T, a answer) {
	f.eachLine(t, a, func(l line, rows []record) {
		made, rejected := l.output(a.from, a.to), l["rejects"].rise(a.from, a.to)
		running, planned := l["state"].secondsAt(a.from, a.to)["run"], float64(a.to-a.from)/1000
		require.InDelta(t, running/planned, rows[0]["Availability"], 1e-9)
		require.InDelta(t, made/(12*running/3600), rows[0]["Performance"], 1e-9)
		require.InDelta(t, (made-rejected)/made, rows[0]["Quality"], 1e-9)
		require.InDelta(t, (made-rejected)/(12*planned/3600), rows[0]["OEE"], 1e-9)
	})
}

func (f factory) requireMTBF(t *testing.T, a answer) {
	f.eachLine(t, a, func(l line, rows []record) {
		stops := float64(len(l["state"].since(a.from + 1).where(func(p point) bool { return p.value == "down" })))
		require.Equal(t, stops, rows[0]["Stops"])
		if stops == 0 {
			require.Nil(t, rows[0]["MTBF"])
			return
		}
		require.InDelta(t, l["state"].secondsAt(a.from, a.to)["run"]/stops, rows[0]["MTBF"], 1e-6)
	})
}

func (f factory) requirePareto(t *testing.T, a answer) {
	want := map[any]float64{}
	for _, l := range f {
		for reason, seconds := range l["reason"].secondsAt(a.from, a.to) {
			want[reason] += seconds
		}
	}
	delete(want, "none")
	longestFirst, table := slices.Sorted(maps.Values(want)), rig.Table(t, a.DataResponse)
	slices.Reverse(longestFirst)
	require.Len(t, table.Rows, len(want))
	for i, row := range table.Rows {
		require.InDelta(t, longestFirst[i], row[len(row)-1], 1e-6)
		require.InDelta(t, longestFirst[i], want[table.Column("reason")[i]], 1e-6)
	}
}

func (f factory) requireBatches(t *testing.T, a answer) {
	f.eachLine(t, a, func(l line, rows []record) {
		want := l["batch"].stretches(a.from, a.to)
		require.Len(t, rows, len(want))
		for i, batch := range want {
			row := rows[i]
			require.Equal(t, batch, stretch{row.millis("time"), row.millis("timeEnd"), row["batch"]})
			require.InDelta(t, l.kWh(batch.from, batch.to), row["Energy"], 1e-6)
			// A batch that the range cuts to seconds may have no reading.
			if made := l.output(batch.from, batch.to); made > 0 {
				require.InDelta(t, made, row["Output"], 1e-6)
				require.Equal(t, slices.Max(l["temp"].during(batch, a)), row["Peak"])
			}
		}
	})
	require.Contains(t, a.Frames[0].Fields[0].Config.Links[0].URL, "from=")
}

// during gives the values that were measured in a stretch. One at its very end counts only where the range ends there, inside a minute.
func (p points) during(s stretch, a answer) []float64 {
	if s.to < a.to || a.to%60_000 == 0 {
		s.to--
	}
	return p.upTo(s.to).since(s.from).floats()
}

func (f factory) requireSetPoints(t *testing.T, a answer) {
	want := readings{}
	for name, l := range f {
		want[name+" temp"], want[name+" setpoint"] = l["temp"].carried(a.from), l["setpoint"].carried(a.from)
	}
	eachSeries(t, a, want, func(got, want points) {
		require.Equal(t, want[0], got[0])
		require.Equal(t, point{a.to, want.last().value}, got.last())
		require.Subset(t, want, got[:len(got)-1])
		require.Equal(t, slices.Max(want.floats()), slices.Max(got.floats()))
		require.Equal(t, slices.Min(want.floats()), slices.Min(got.floats()))
	})
}

func (f factory) outputSoFar(legend string, shift int64) func(*testing.T, answer) {
	return func(t *testing.T, a answer) {
		got := rig.One(t, a.DataResponse)
		require.Equal(t, legend, got.Display)
		require.Greater(t, len(got.Times), 20, "enough points for a line")
		totals := got.Floats()
		for i, end := range append(got.Times[1:], a.to) {
			var want float64
			for _, l := range f {
				want += l.output(a.from-shift, end-shift)
			}
			require.InDelta(t, want, totals[i], 1e-6)
		}
	}
}
