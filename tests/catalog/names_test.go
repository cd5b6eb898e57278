package catalog

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// A user walks down to each series, and what the browser hands over must read that very series.
func TestOddNamesComeThroughWhole(t *testing.T) {
	t.Parallel()
	rig.Each(t, versions, func(t *testing.T, s rig.Server) {
		odd := []string{"a.b", "pump-1", "007", "a b", "it's", `say "x"`, "a`b", "{a,b}", "$site", "温度", "select", "f(x)", "50%", "<b>"}
		written := func(name string) string { return "`" + strings.ReplaceAll(name, "`", "``") + "`" }
		switch s.Major {
		case 2:
			odd = append(odd, "*", "null") // 1.0.1 cannot create these.
		case 0:
			odd, written = []string{`"a.b"`, "pump-1", "007", `"a b"`, "温度"}, func(name string) string { return name }
		}
		p, ds, want := rig.Prefix(t), rig.Open(t, s), map[string]string{}
		for i, name := range odd {
			s.Tree(t,
				fmt.Sprintf("create timeseries %s.%s.%[2]s with datatype=INT32, encoding=PLAIN", p, written(name)),
				fmt.Sprintf("insert into %s.%s(timestamp, %[2]s) values (1000, %d)", p, written(name), i))
			want[name] = fmt.Sprint(i)
		}

		devices := ask[page[node]](t, ds, "tree/children", rig.JSON{"path": p}).Items
		require.ElementsMatch(t, odd, names(devices))
		for _, device := range devices {
			series := ask[page[node]](t, ds, "tree/children", rig.JSON{"path": device.Path}).Items
			require.Equal(t, []string{device.Name}, names(series))
			path := series[0].Path
			assert.Equal(t, 1, ask[summary](t, ds, "tree/match", rig.JSON{"patterns": []string{path}}).Count, path)

			type point struct{ Path, Value string }
			assert.Equal(t, []point{{path, want[device.Name]}}, ask[page[point]](t, ds, "tree/latest", rig.JSON{"paths": []string{path}}).Items)

			completed := fmt.Sprintf("select %s from %s where time >= 0 and time <= 2000", strings.TrimPrefix(series[0].SQL, device.SQL+"."), device.SQL)
			rows := s.ReadTree(t, completed).Rows
			require.Len(t, rows, 1, completed)
			assert.Equal(t, want[device.Name], fmt.Sprint(rows[0][len(rows[0])-1]), completed)
		}
		inRange := rig.JSON{"key": "measurement", "patterns": []string{p + ".**"}, "from": 0, "to": 2000}
		assert.ElementsMatch(t, odd, ask[page[string]](t, ds, "tree/label-values", inRange).Items)
	})
}

func TestAWideNodeIsSampledAndThenPagedInOrder(t *testing.T) {
	t.Parallel()
	const count = 3500
	p, ds := rig.Prefix(t), rig.Open(t, rig.V2)
	all := make([]string, count)
	for i := range all {
		all[i] = fmt.Sprintf("s%d", i)
	}
	rig.V2.Tree(t, fmt.Sprintf("create aligned timeseries %s.d(%s INT32)", p, strings.Join(all, " INT32, ")))
	t.Cleanup(func() { rig.V2.Tree(t, "delete timeseries "+p+".**") })

	got := ask[page[node]](t, ds, "tree/children", rig.JSON{"path": p + ".d"})
	assert.Len(t, got.Items, 200)
	require.True(t, got.Partial)
	require.Equal(t, 0, *got.Next)

	var paged []string
	for got.Next != nil {
		got = ask[page[node]](t, ds, "tree/children", rig.JSON{"path": p + ".d", "offset": *got.Next, "limit": 1500})
		paged = append(paged, names(got.Items)...)
	}
	assert.Equal(t, all, paged)
	assert.Equal(t, []string{"s3499"}, names(ask[page[node]](t, ds, "tree/children", rig.JSON{"path": p + ".d", "contains": "3499"}).Items))
	assert.Equal(t, summary{Count: count, Types: []string{}}, ask[summary](t, ds, "tree/match", rig.JSON{"patterns": []string{p + ".**"}}))
}

func TestADeviceNamedRootHidesNothing(t *testing.T) {
	t.Parallel()
	// While it exists it fails any SHOW DEVICES over it, so it goes to a server on which no test lists them all.
	s, p := rig.V2, rig.Prefix(t)
	s.Tree(t, "create timeseries "+p+".`root`.v INT32", "create timeseries "+p+".other.v INT32")
	t.Cleanup(func() { s.Tree(t, "delete timeseries "+p+".**") })

	devices := ask[page[node]](t, rig.Open(t, s), "tree/children", rig.JSON{"path": p}).Items
	assert.Equal(t, []node{
		{Name: "other", Path: p + ".other", SQL: p + ".other", Kind: "device"},
		{Name: "root", Path: p + ".root", SQL: p + ".`root`", Kind: "device"},
	}, devices)
}
