package catalog

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestServerSaysWhatItCanDo(t *testing.T) {
	t.Parallel()
	rig.Each(t, rig.All, func(t *testing.T, s rig.Server) {
		info := rig.Open(t, s).Resource("Viewer", http.MethodGet, "server", nil).JSON()
		models := []any{"tree"}
		if s.Major == 2 {
			models = append(models, "table")
		}
		assert.Equal(t, models, info["models"])
		assert.Equal(t, map[time.Duration]string{time.Millisecond: "ms", time.Microsecond: "us", time.Nanosecond: "ns"}[s.Tick], info["precision"])
		assert.Equal(t, map[string]any{"search": s.Major == 2}, info["capabilities"])
		assert.Equal(t, rig.TableDatabase, info["database"])
	})
}

func TestChildren(t *testing.T) {
	t.Parallel()
	rig.Each(t, versions, func(t *testing.T, s rig.Server) {
		p, ds := plant(t, s), rig.Open(t, s)
		children := func(body rig.JSON) page[node] { return ask[page[node]](t, ds, "tree/children", body) }

		assert.Contains(t, names(children(nil).Items), "t")
		assert.Equal(t, []node{
			{Name: "north", Path: p + ".north", SQL: p + ".north", Kind: "branch"},
			{Name: "south", Path: p + ".south", SQL: p + ".south", Kind: "branch"},
		}, children(rig.JSON{"path": p}).Items)
		assert.Equal(t, []node{
			{Name: "motor", Path: p + ".north.pump2.motor", SQL: p + ".north.pump2.motor", Kind: "device"},
			{Name: "state", Path: p + ".north.pump2.state", SQL: p + ".north.pump2.state", Kind: "series", Type: "TEXT"},
			{Name: "temp", Path: p + ".north.pump2.temp", SQL: p + ".north.pump2.temp", Kind: "series", Type: "FLOAT", Alias: "heat", Unit: `"`},
		}, children(rig.JSON{"path": p + ".north.pump2"}).Items)
		assert.Equal(t, "°C", children(rig.JSON{"path": p + ".north.pump10"}).Items[0].Unit)

		for path, want := range map[string][]string{
			".north":         {"pump2", "pump10"},
			".absent":        {},
			".*":             {"fan", "pump2", "pump10"},
			".*.*":           {"motor", "state", "temp"},
			".**.motor":      {"rpm"},
			".north.p*0":     {"temp"},
			".{south,north}": {"fan", "pump2", "pump10"},
			".$site":         {"fan"},
		} {
			got := children(rig.JSON{"path": p + path, "variables": rig.JSON{"site": []string{"south"}}})
			assert.Equal(t, want, names(got.Items), path)
			assert.False(t, got.Partial, path)
		}
		assert.Equal(t, []string{"pump10"}, names(children(rig.JSON{"path": p + ".north", "contains": "MP1"}).Items))

		first := children(rig.JSON{"path": p + ".north.pump2", "limit": 2})
		require.True(t, first.Partial)
		rest := children(rig.JSON{"path": p + ".north.pump2", "limit": 2, "offset": *first.Next})
		assert.Equal(t, []string{"motor", "state", "temp"}, names(append(first.Items, rest.Items...)))
		assert.False(t, rest.Partial)
		assert.Empty(t, children(rig.JSON{"path": p + ".north", "offset": 99}).Items)
	})
}

func TestPatternsMeanTheSameOnEveryVersion(t *testing.T) {
	t.Parallel()
	rig.Each(t, versions, func(t *testing.T, s rig.Server) {
		p, ds := plant(t, s), rig.Open(t, s)
		for patterns, want := range map[string][]string{
			"north":                       {},
			"north.pump2.*":               {"north.pump2.state", "north.pump2.temp"},
			"north.pump2.**":              {"north.pump2.motor.rpm", "north.pump2.state", "north.pump2.temp"},
			"*.temp":                      {},
			"*.*.temp":                    {"north.pump2.temp", "north.pump10.temp", "south.fan.temp"},
			"**.rpm":                      {"north.pump2.motor.rpm"},
			"north.pump1*.*":              {"north.pump10.temp"},
			"north.p*2.temp":              {"north.pump2.temp"},
			"north.pump2.heat":            {"north.pump2.temp"},
			"north.*.temp north.pump10.*": {"north.pump2.temp", "north.pump10.temp"},
		} {
			body := rig.JSON{"patterns": strings.Fields(p + "." + strings.ReplaceAll(patterns, " ", " "+p+"."))}
			assert.Equal(t, want, below(p, ask[page[node]](t, ds, "tree/series", body).Items), patterns)
			assert.Len(t, want, ask[summary](t, ds, "tree/match", body).Count, patterns)
		}
		assert.Equal(t, summary{Count: 2, Types: []string{"FLOAT", "TEXT"}},
			ask[summary](t, ds, "tree/match", rig.JSON{"patterns": []string{p + ".north.pump2.*"}}))

		some := ask[page[node]](t, ds, "tree/series", rig.JSON{"patterns": []string{p + ".**"}, "limit": 4})
		assert.Len(t, some.Items, 4)
		assert.True(t, some.Partial)
		assert.False(t, ask[page[node]](t, ds, "tree/series", rig.JSON{"patterns": []string{p + ".**"}, "limit": 5}).Partial)
	})
}

func TestSearch(t *testing.T) {
	t.Parallel()
	rig.Each(t, versions, func(t *testing.T, s rig.Server) {
		p, ds := plant(t, s), rig.Open(t, s)
		unique := p[strings.LastIndex(p, ".")+1:]
		s.Tree(t, "create timeseries "+p+".south.fan.v(a"+unique+"z) with datatype=INT32, encoding=PLAIN")
		for text, want := range map[string][]string{
			strings.ToUpper(unique) + ".north.PUMP1": {"north.pump10.temp"},
			"temp  " + unique + " north":             {"north.pump2.temp", "north.pump10.temp"},
			unique + "*rpm":                          {"north.pump2.motor.rpm"},
			"a" + unique + "z":                       {"south.fan.v"},
			unique + "。north。＊ｒｐｍ":                   {"north.pump2.motor.rpm"},
			unique + " absent":                       {},
			unique + `' or '1'='1`:                   {},
			unique + "`\"\\;":                        {},
		} {
			found := ask[page[node]](t, ds, "tree/search", rig.JSON{"text": text})
			assert.Equal(t, want, below(p, found.Items), text)
			assert.False(t, found.Partial, text)
		}
		some := ask[page[node]](t, ds, "tree/search", rig.JSON{"text": unique, "limit": 2})
		assert.Len(t, some.Items, 2)
		assert.True(t, some.Partial)
	})
}

func TestLatestValues(t *testing.T) {
	t.Parallel()
	type point struct {
		Path, Value string
		Time        int64
	}
	rig.Each(t, rig.All, func(t *testing.T, s rig.Server) {
		p := plant(t, s)
		paths := []string{p + ".north.pump2.temp", p + ".north.pump2.state", p + ".south.fan.temp", p + ".north.pump2.gone"}
		assert.ElementsMatch(t, []point{{paths[0], "0.1", 5000}, {paths[1], "on", 3000}},
			ask[page[point]](t, rig.Open(t, s), "tree/latest", rig.JSON{"paths": paths}).Items)
	})
}

func TestLabels(t *testing.T) {
	t.Parallel()
	rig.Each(t, append(versions, rig.V2Nano), func(t *testing.T, s rig.Server) {
		p, ds := plant(t, s), rig.Open(t, s)
		all := []string{p + ".**"}
		values := func(key string, more rig.JSON) []string {
			more["key"], more["patterns"] = key, all
			return ask[page[string]](t, ds, "tree/label-values", more).Items
		}
		assert.Equal(t, []string{"device", "measurement", "area", "unit"},
			ask[page[string]](t, ds, "tree/label-keys", rig.JSON{"patterns": all}).Items)
		assert.Equal(t, []string{"rpm", "state", "temp"}, values("measurement", rig.JSON{}))
		assert.Equal(t, []string{"a,b", "dock"}, values("area", rig.JSON{}))
		assert.Equal(t, []string{p + ".south.fan"}, values("device", rig.JSON{"contains": ".FAN"}))
		assert.Equal(t, []string{p + ".north.pump2", p + ".north.pump10"}, values("device", rig.JSON{"from": 2000, "to": 3000}))
		assert.Equal(t, []string{p + ".north.pump2"}, values("device", rig.JSON{"from": 2001, "to": 9000}))
		assert.Empty(t, values("absent", rig.JSON{}))
	})
}

func TestMistakesAreNamed(t *testing.T) {
	t.Parallel()
	ds := rig.Open(t, rig.V2)
	assert.Contains(t, refusal(t, ds, "tree/children", rig.JSON{"path": "plant.a"}), "does not start at root")
	assert.Contains(t, refusal(t, ds, "tree/match", rig.JSON{"patterns": []string{"root.t..a"}}), "doubled dot")
	assert.Contains(t, refusal(t, ds, "tree/latest", rig.JSON{"paths": []string{"root.**"}}), "not the path of one series")
	assert.Contains(t, refusal(t, ds, "tree/search", `{"text": 5}`), "JSON")
	assert.Contains(t, refusal(t, rig.Open(t, rig.V012), "table/databases", nil), "needs IoTDB 2.0")
}
