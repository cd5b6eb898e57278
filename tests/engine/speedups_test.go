package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// The property test's signals are too short for a server to be asked for the time between two changes.
func TestTheTimeBetweenChangesIsSummarizedOnServers(t *testing.T) {
	t.Parallel()
	const days, changes, second = 14, 40, 1000
	origin, random := hotSpots[0]-hotSpots[0]%day, rand.New(rand.NewPCG(seed(), 2))
	var states, kwh, temp, late []point
	for _, at := range append(random.Perm(days * day / minute)[:changes], -1) {
		states = append(states, point{at: origin + int64(at)*minute + int64(at%2)*300})
	}
	slices.SortFunc(states, func(a, b point) int { return int(a.at - b.at) })
	for i := range states {
		states[i].value = []string{"run", "idle", "jam"}[i%3]
	}
	type cell struct {
		state string
		day   int64
	}
	sums, rises := map[cell]float64{}, map[cell]float64{}
	cellAt := func(at int64) cell { return cell{states[lastAt(states, at)].value.(string), at - at%day} }
	for at, total := origin, 1e7; at < origin+days*day; at += second {
		rise, value := float64(random.IntN(3)), float64(random.IntN(100))
		total += rise
		if kwh = append(kwh, point{at, total}); at > origin {
			rises[cellAt(at-1)] += rise
		}
		switch {
		case at == origin+3*day+hour:
			temp = append(temp, point{at, math.NaN()})
			continue
		case random.IntN(20_000) == 0:
			late = append(late, point{at, value})
		default:
			temp = append(temp, point{at, value})
		}
		sums[cellAt(at)] += value
	}

	eachTarget(t, []target{{rig.V2, false}, {rig.V2Nano, true}}, func(t *testing.T, on target) {
		p := on.newPlant(t, rig.Open(t, on.server))
		p.write("north", "m1", "state", asColumn(column.Text, states))
		p.write("north", "m1", "kwh", asColumn(column.Double, kwh))
		p.write("north", "m1", "temp", asColumn(column.Double, temp))
		p.flush()
		p.write("north", "m1", "temp", asColumn(column.Double, late))
		for signal, c := range map[string]struct {
			aggregate string
			want      map[cell]float64
		}{"temp": {"sum", sums}, "kwh": {"increase", rises}} {
			q := rig.JSON{"read": "aggregate", "aggregates": c.aggregate, "interval": "1d", "byValue": "state"}
			response := p.query(rig.Millis(origin, origin+days*day-1), p.stored(selection{signals: []string{signal}}, q))
			got := map[cell]float64{}
			for _, s := range rig.Series(t, response) {
				for i, value := range s.Raw {
					if usable(value) && number(value) != 0 {
						got[cell{s.Labels["state"], s.Times[i]}] = number(value)
					}
				}
			}
			require.Equal(t, c.want, got, c.aggregate)
			require.Greater(t, strings.Count(rig.Executed(response), ") OR ("), changes/2, rig.Executed(response))
		}
	})
}
