package catalog

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestParseProperties(t *testing.T) {
	for text, want := range map[string]map[string]string{
		``:                          nil,
		`null`:                      nil,
		`{}`:                        nil,
		`{"unit":""}`:               {"unit": ""},
		`{"unit":"""}`:              {"unit": `"`},
		`{"unit":""","site":"a,b"}`: {"unit": `"`, "site": "a,b"},
		`{"a":"x","y","b":"2"}`:     {"a": `x","y`, "b": "2"},
		`{"a":"{\n}","b":"k":"v"}`:  {"a": `{\n}`, "b": `k":"v`},
	} {
		assert.Equal(t, want, parseProperties(text), text)
	}
}

func TestCompareNames(t *testing.T) {
	want := []string{"007", "7", "a", "B", "b", "p", "p02", "p2", "p2a", "p10", "p99999999999999999999", "p100000000000000000000", "温度"}
	got := slices.Clone(want)
	slices.Reverse(got)
	slices.SortFunc(got, CompareNames)
	assert.Equal(t, want, got)
}
