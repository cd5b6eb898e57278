package query

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestNoFieldOfTheModelIsTakenForAnother(t *testing.T) {
	var model object
	described, err := os.ReadFile("testdata/model.json")
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(described, &model))
	for name := range model {
		for _, editor := range []string{"sql", "builder"} {
			s := &stored{fields: map[string]json.RawMessage{name: []byte("0"), "editor": []byte(`"` + editor + `"`)}}
			require.Empty(t, s.readWith(new(Query).setStored), editor)
		}
	}
}

func TestOnlyTheActiveEditorsFieldsCanBeMisspelt(t *testing.T) {
	q := mustParse(t, object{"sql": "show version", "time_shift": "1h", "aggregate": "max", "while": []object{{"signal": "a", "value": 1}}})
	require.Equal(t, []Misspelling{{"time_shift", "timeShift"}}, q.Misspelt)
	require.Equal(t, []Misspelling{{"rawSQL", "rawSql"}}, mustParse(t, object{"rawSQL": "show version"}).Misspelt)
	require.Empty(t, mustParse(t, object{"expression": []string{"v"}, "timeshift": "1h"}).Misspelt)
}

func TestALookUpRefusesAFilterWithoutItsKey(t *testing.T) {
	_, err := parse(t, object{"lookup": object{"kind": "tagValues"}, "filters": []object{{"tag": "site", "value": "a"}}})
	require.ErrorContains(t, err, `Write "key" in place of "tag"`)
}
