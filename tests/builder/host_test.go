package builder

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestKeepTableGivesRulesAndExpressionsTheTable(t *testing.T) {
	t.Parallel()
	source, built := rig.Open(t, rig.V2), with(sites(t), overRange("max"))
	typed := rig.JSON{"model": "table", "sql": fmt.Sprint("select site, max(v) as v from ", built["table"], " where $__timeFilter group by 1 order by 1")}
	for _, request := range []rig.Request{fiveSeconds.AsAlert(), fiveSeconds.AsExpression()} {
		for _, q := range []rig.JSON{built, typed} {
			q = with(q, rig.JSON{"format": "table"})
			require.Len(t, rig.Instances(t, source.Query(request, q)), 2)
			table := rig.Table(t, source.Query(request, with(q, rig.JSON{"keepTable": true})))
			require.Equal(t, [][]any{{"a", 4.0}, {"b", 10.0}}, table.Rows)
		}
	}
}

func TestATableOfLatestValuesIsInOrderOfName(t *testing.T) {
	t.Parallel()
	q, source := with(sites(t), rig.JSON{"read": "latest", "format": "table"}), rig.Open(t, rig.V2)
	require.Equal(t, []any{"a", "b"}, rig.Table(t, source.Query(fiveSeconds, q)).Column("site"))
	require.Equal(t, []any{"b", "a"}, rig.Table(t, source.Query(fiveSeconds, with(q, rig.JSON{"order": "asc"}))).Column("site"))
}

func TestTheDeviceColumnFiltersTheDashboard(t *testing.T) {
	t.Parallel()
	p, source := rig.Prefix(t), rig.Open(t, rig.V2)
	rig.V2.Tree(t, "insert into "+p+".a(time, v) values (1000, 1)", "insert into "+p+".b(time, v) values (1000, 2)")
	built, aligned := rig.JSON{"series": one(p + ".*.v")}, rig.JSON{"sql": "select v from " + p + ".* align by device"}
	for _, q := range []rig.JSON{built, aligned} {
		device := source.Query(fiveSeconds, with(q, rig.JSON{"format": "table"})).Frames[0].Fields[1]
		require.Equal(t, "Device", device.Name)
		require.True(t, *device.Config.Filterable)
	}
	for _, q := range []rig.JSON{built, aligned, {"sql": "select v from " + p + ".*"}} {
		clicked := with(q, rig.JSON{"adHocFilters": filter("Device", "=", p+".b")})
		require.Equal(t, []float64{2}, rig.One(t, source.Query(fiveSeconds, clicked)).Floats())
	}
}

func TestALegendTakesAttributesAndWarnsOfUnknownNames(t *testing.T) {
	t.Parallel()
	path, source := rig.Prefix(t)+".a", rig.Open(t, rig.V2)
	rig.V2.Tree(t, "create timeseries "+path+".v with datatype=DOUBLE attributes('description'='Kiln inlet')",
		"insert into "+path+"(time, v) values (1000, 1)")
	response := source.Query(fiveSeconds, rig.JSON{"series": one(path + ".v"), "legend": "{{description}} {{Device}}"})
	require.Equal(t, "Kiln inlet", rig.One(t, response).Display)
	require.Equal(t, []string{"No series has a value for {{Device}} in the legend. Check its spelling and letter case."}, rig.Notices(response))
}

func TestTheLogVolumeCountsLinesPastTheLimit(t *testing.T) {
	t.Parallel()
	const lines = 3000
	table, source := rig.TableName(t), rig.Open(t, rig.V2)
	times, levels := make([]int64, lines), make([]string, lines)
	for i := range lines {
		times[i], levels[i] = int64(i), []string{"ERROR", "info", "info"}[i%3]
	}
	rig.V2.InsertRows(t, table, map[string]string{"site": "a"}, times, rig.JSON{"level": levels, "message": levels})
	request := rig.Millis(0, lines-1)
	request.MaxDataPoints, request.Interval = 2, 1500*time.Millisecond
	for _, q := range []rig.JSON{{"table": table, "columns": one("*")}, {"sql": "select * from " + table + " where $__timeFilter"}} {
		volume := rig.ByLabel(t, source.Query(request, with(q, rig.JSON{"model": "table", "format": "logs", "queryType": "logsVolume"})), "level")
		require.Equal(t, []int64{0, 1500}, volume["error"].Times)
		require.Equal(t, [][]float64{{500, 500}, {1000, 1000}}, [][]float64{volume["error"].Floats(), volume["info"].Floats()})
	}
}
