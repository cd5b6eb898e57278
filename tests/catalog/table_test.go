package catalog

import (
	"fmt"
	"maps"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestTables(t *testing.T) {
	t.Parallel()
	type column struct{ Name, Type, Category string }
	rig.Each(t, []rig.Server{rig.V2, rig.V2Micro}, func(t *testing.T, s rig.Server) {
		table, ds := rig.TableName(t)+` o"dd`, rig.Open(t, s)
		quoted := `"` + table[:len(table)-3] + `""dd"`
		s.Table(t, "create table "+quoted+`(site string tag, "unit no" string tag, make string attribute, v int32 field)`)
		insert := func(millis int64, values string) {
			s.Table(t, "insert into "+quoted+`(time, site, "unit no", make, v) values (`+fmt.Sprint(s.Ticks(millis))+", "+values+")")
		}
		insert(1000, "'site10', 'u1', 'acme', 1")
		insert(2000, "'site2', 'u1', null, 2")
		insert(3000, "'site2', 'u2', null, 2")
		insert(4000, "'O''Hare', 'u3', 'zed', 3")
		insert(5000, "null, 'u4', null, 4")

		databases := ask[page[string]](t, ds, "table/databases", nil).Items
		assert.Contains(t, databases, rig.TableDatabase)
		assert.NotContains(t, databases, "information_schema")
		assert.Contains(t, ask[page[string]](t, ds, "table/tables", nil).Items, table)
		assert.Equal(t, []column{
			{"time", "TIMESTAMP", "time"}, {"site", "STRING", "tag"}, {"unit no", "STRING", "tag"},
			{"make", "STRING", "attribute"}, {"v", "INT32", "field"},
		}, ask[page[column]](t, ds, "table/columns", rig.JSON{
			"database": "$db", "table": "$table", "variables": rig.JSON{"db": []string{rig.TableDatabase}, "table": []string{table}},
		}).Items)

		for _, c := range []struct {
			request rig.JSON
			want    []string
		}{
			{rig.JSON{"column": "site"}, []string{"O'Hare", "site2", "site10"}},
			{rig.JSON{"column": "Unit No"}, []string{"u1", "u2", "u3", "u4"}},
			{rig.JSON{"column": "make"}, []string{"acme", "zed"}},
			{rig.JSON{"column": "v"}, []string{"1", "2", "3", "4"}},
			{rig.JSON{"column": "site", "contains": "o'h"}, []string{"O'Hare"}},
			{rig.JSON{"column": "site", "contains": "%"}, []string{}},
			{rig.JSON{"column": "site", "from": 1001, "to": 4000}, []string{"O'Hare", "site2"}},
			{rig.JSON{"column": "site", "from": 0, "to": 1000, "where": "v = 3 or v = 1"}, []string{"site10"}},
			{rig.JSON{"column": "unit no", "where": "site in ($s)", "variables": rig.JSON{"s": []string{"O'Hare", "site10"}}}, []string{"u1", "u3"}},
		} {
			request := rig.JSON{"table": table}
			maps.Copy(request, c.request)
			assert.Equal(t, page[string]{Items: c.want}, ask[page[string]](t, ds, "table/values", request), c.request)
		}
		assert.Equal(t, page[string]{Items: []string{"O'Hare", "site2"}, Partial: true},
			ask[page[string]](t, ds, "table/values", rig.JSON{"table": table, "column": "site", "limit": 2}))

		assert.Contains(t, refusal(t, ds, "table/values", rig.JSON{"table": table, "column": "nope"}), `no column "nope"`)
		assert.NotEmpty(t, refusal(t, ds, "table/values", rig.JSON{"table": table, "column": "site", "where": "v = 1) or (v = 2"}))
		assert.Contains(t, refusal(t, ds, "table/columns", rig.JSON{"table": "absent"}), "absent")
		assert.Contains(t, refusal(t, ds, "table/columns", nil), "Choose a table")
		assert.Contains(t, refusal(t, rig.Open(t, s, rig.JSON{"database": nil}), "table/tables", nil), "Choose a database")
	})
}
