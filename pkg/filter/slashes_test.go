package filter

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

func TestAPatternBetweenSlashes(t *testing.T) {
	for _, c := range []struct {
		pattern         string
		passes, refuses []string
	}{
		{`/^east$/`, []string{"east"}, []string{"northeast", "/east/", ""}},
		{`/^a/b/`, []string{"a/b", "a/bc"}, []string{"c/a/b/"}},
		{`/east$/`, []string{"northeast", "plant/east"}, []string{"eastern"}},
		{`/east|west/`, []string{"northeast", "west"}, []string{"north"}},
		{`/^east$/i`, []string{"EAST"}, []string{"EASTi"}},
		{`/east/i`, []string{"NorthEast", "a/east/inlet"}, []string{"a/EAST/I"}},
		{`/a\/b/`, []string{"a/b"}, []string{"ab"}},
		// These are about the slashes of a topic.
		{`/line1/`, []string{"plant/line1/temp"}, []string{"plant/line10/temp", "line1/temp"}},
		{`/plant/line1/`, []string{"/plant/line1/temp"}, []string{"plant/line1", "/plant/line10/temp"}},
		{`/cost\$/`, []string{"a/cost$/b"}, []string{"a/cost$"}},
		{`\/line1\/`, []string{"a/line1/b"}, []string{"line1"}},
		{`/+/`, []string{"a//b"}, []string{"a/b", "ab"}},
		{`//`, []string{"a//b"}, []string{"ab"}},
		{`/`, []string{"a/b"}, []string{"ab"}},
	} {
		for _, operator := range []string{"=~", "!~"} {
			f, err := New(sqltext.Table, "k", operator, []string{c.pattern})
			require.NoError(t, err, c.pattern)
			for _, value := range slices.Concat(c.passes, c.refuses) {
				want := slices.Contains(c.passes, value) == (operator == "=~")
				assert.Equal(t, want, f.Matches(value), "%q %s %s", value, operator, c.pattern)
			}
		}
	}
}
