package engine_test

import (
	"maps"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// A SQL expression fails if a column that it names is missing, so a kept table has them all whatever its rows.
func TestAKeptTableHasTheSameColumnsWithoutRows(t *testing.T) {
	source := fleet(2, numbers(3, minute, counting), "temp", "state").Open(t, present, engine.Options{})
	for name, fields := range map[string]rig.JSON{
		"raw":       {"read": "raw"},
		"aggregate": {"read": "aggregate", "aggregates": []string{"avg", "max"}, "interval": "1m"},
		"latest":    {"read": "latest"},
		"sampled":   {"read": "sampled", "interval": "1m"},
		"formulas":  {"read": "aggregate", "formulas": formulas("avg(temp)", 1)},
		"by value":  {"read": "aggregate", "byValue": "state"},
		"top":       {"read": "raw", "top": rig.JSON{"count": 1}},
		"episodes":  {"read": "episodes", "aggregates": "max", "while": while("state", ">", 0)},
	} {
		for _, inModel := range []func(string, rig.JSON) rig.JSON{inTree, inTable} {
			q := inModel("temp", maps.Clone(fields))
			q["format"], q["keepTable"] = "table", true
			full := rig.Table(t, source.Query(firstOf(hour).AsExpression(), q))
			empty := rig.Table(t, source.Query(rig.Millis(origin-2*day, origin-day).AsExpression(), q))
			assert.NotEmpty(t, full.Rows, name)
			assert.Empty(t, empty.Rows, name)
			assert.ElementsMatch(t, full.Columns, empty.Columns, name)
		}
	}
}
