package series

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// numbers reads "1 - 3", in which - is a null.
func numbers(t *testing.T, kind column.Type, text string) column.Column {
	values := column.Column{Type: kind}
	for word := range strings.FieldsSeq(text) {
		if word == "-" {
			values.AppendNull()
		} else {
			require.NoError(t, values.AppendText(word))
		}
	}
	return values
}

func textOf(values column.Column) string {
	words := slices.Repeat([]string{"-"}, values.Len())
	for from, to := range values.NonNullRuns(0, values.Len()) {
		for row := from; row < to; row++ {
			words[row] = values.Text(row)
		}
	}
	return strings.Join(words, " ")
}

// finished takes buckets of 10 ticks, from time 0, through the steps.
func finished(t *testing.T, p plan.Plan, result aggregate.Result) string {
	for i := range result.Values.Len() + 1 {
		p.Axis.Edges = append(p.Axis.Edges, int64(10*i))
	}
	p.Shown, result.Elapsed = cmp.Or(p.Shown, calendar.Run{To: result.Values.Len()}), cmp.Or(result.Elapsed, result.Values.Len())
	before := textOf(result.Values)
	all, err := Finish(t.Context(), &p, Aggregated{Results: [][]aggregate.Result{{result}}})
	require.NoError(t, err)
	require.Equal(t, before, textOf(result.Values), "another aggregate may share these values")
	return textOf(all[0].Values)
}

func TestNoFillGoesPastTheEndOfTheSeries(t *testing.T) {
	result := aggregate.Result{Values: numbers(t, column.Double, "- 10 - - - -"), Elapsed: 4}
	result.After = column.Points{Times: []int64{110}, Values: numbers(t, column.Double, "110")}
	for fill, want := range map[query.Fill]string{
		query.FillNone: "- 10 - - - -", query.FillZero: "0 10 0 0 - -", query.FillPrevious: "- 10 10 10 - -", query.FillLinear: "- 10 20 30 - -",
	} {
		assert.Equal(t, want, finished(t, plan.Plan{Fill: fill}, result), fill)
	}
}

func TestAFillSuitsTheType(t *testing.T) {
	for _, c := range []struct {
		kind         column.Type
		fill         query.Fill
		values, want string
	}{
		{column.Int32, query.FillLinear, "1 - 2", "1 1.5 2"},
		{column.Float, query.FillLinear, "0.1 - 0.5", "0.1 0.3 0.5"},
		{column.Int64, query.FillPrevious, "9007199254740993 -", "9007199254740993 9007199254740993"},
		{column.Boolean, query.FillLinear, "true - false", "true - false"},
		{column.Boolean, query.FillZero, "true -", "true false"},
		{column.Text, query.FillZero, "run -", "run -"},
		{column.Text, query.FillPrevious, "run -", "run run"},
	} {
		assert.Equal(t, c.want, finished(t, plan.Plan{Fill: c.fill}, aggregate.Result{Values: numbers(t, c.kind, c.values)}), c)
	}
}

func TestACarriedPointMayLieInsideTheFirstBucket(t *testing.T) {
	result := aggregate.Result{Values: numbers(t, column.Double, "- - 30")}
	result.Before = column.Points{Times: []int64{5}, Values: numbers(t, column.Double, "15")}
	assert.Equal(t, "15 20 30", finished(t, plan.Plan{Fill: query.FillLinear}, result))
	assert.Equal(t, "15 - 30", finished(t, plan.Plan{Fill: query.FillPrevious, FillFor: 4}, result))
}

func TestARunningTotalIncludesABucketThatIsNotShown(t *testing.T) {
	p := plan.Plan{Aggregating: plan.Aggregating{Cumulative: true, Shown: calendar.Run{From: 1, To: 5}}}
	result := aggregate.Result{Values: numbers(t, column.Double, "0.1 0.2 - 0.3 -"), Elapsed: 4}
	assert.Equal(t, "0.3 0.3 0.6 -", finished(t, p, result))
}
