package frames

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// ledger is a budget that notes what it is asked for, and gives one answer.
type ledger struct {
	values, emptyCells int64
	answer             error
}

func (l *ledger) Reserve(_ context.Context, values int64) error {
	l.values += values
	return l.answer
}

func (l *ledger) ReserveEmptyCells(_ context.Context, cells int64) error {
	l.emptyCells += cells
	return l.answer
}

func formatted(format query.Format) query.Query {
	return query.Query{Format: format, Zone: time.UTC}
}

func inFormat(t *testing.T, format query.Format, series []Series, paging Paging) []*Frame {
	result, err := InFormat(t.Context(), &ledger{}, formatted(format), time.Millisecond, series, paging)
	require.NoError(t, err)
	return result
}

// seriesAt returns a series whose values equal their times.
func seriesAt(device, name string, times ...int64) Series {
	path := sqltext.Path{{Name: "root"}, {Name: device}}
	return Series{
		Name: name, Measurement: name, Device: path, Labels: data.Labels{DeviceLabel: path.String()},
		Times: times, Values: column.Column{Type: column.Int64, Int64s: times},
	}
}

func upTo(n int) []int64 {
	times := make([]int64, n)
	for i := range times {
		times[i] = int64(i)
	}
	return times
}

func TestTheBudgetIsToldOfEachEmptyCell(t *testing.T) {
	series := []Series{seriesAt("a", "x", 1, 2, 3), seriesAt("a", "y", 3, 4), seriesAt("b", "x", 1)}
	for _, c := range []struct {
		format query.Format
		limit  int
		want   ledger
	}{
		{query.TimeSeries, 0, ledger{}},
		{query.Wide, 0, ledger{values: 4*3 - 6}},
		{query.Table, 0, ledger{emptyCells: 5*2 - 6}},
		{query.Logs, 0, ledger{emptyCells: 5*2 - 6}},
		{query.Table, 2, ledger{emptyCells: 2*2 - 2}},
	} {
		var got ledger
		_, err := InFormat(t.Context(), &got, formatted(c.format), time.Millisecond, series, Paging{Limit: c.limit})
		require.NoError(t, err)
		require.Equal(t, c.want, got, c.format)
	}
}

func TestASparseFrameIsRefusedBeforeItIsMade(t *testing.T) {
	// 5,000 columns of 100,000 rows would take 8 GB.
	var series []Series
	for i := range 5000 {
		series = append(series, seriesAt(fmt.Sprint("d", i), fmt.Sprint("v", i), upTo(20)...))
		for row := range 20 {
			series[i].Times[row] += int64(20 * i)
		}
	}
	for _, format := range []query.Format{query.Wide, query.Table, query.Logs} {
		full := &ledger{answer: errors.New("full")}
		_, err := InFormat(t.Context(), full, formatted(format), time.Millisecond, series, Paging{})
		require.Equal(t, full.answer, err)
		require.EqualValues(t, 5000*100_000-100_000, full.values+full.emptyCells)
	}
}

func TestAddedColumnsAskTheBudget(t *testing.T) {
	table, budget := inFormat(t, query.Table, []Series{seriesAt("a", "x", 1, 2, 3)}, Paging{})[0], &ledger{}
	all := []Series{seriesAt("a", "x", 1), seriesAt("a", "y", 1), seriesAt("a", "z", 1)}
	require.NoError(t, table.AddColumns(t.Context(), budget, formatted(query.Table), all))
	require.EqualValues(t, 3*2, budget.emptyCells)
	require.Equal(t, []bool{true, true, true}, table.Fields[4].Values.Nulls)
}

func TestLogLinesStopAtTheLimitOnText(t *testing.T) {
	long := strings.Repeat("x", 1<<20)
	longBodies := seriesAt("d", "body", upTo(100_000)...)
	longBodies.Values = column.Column{Type: column.Text, Strings: slices.Repeat([]string{long}, 100_000)}
	for _, series := range []Series{seriesAt(long, "v", upTo(100_000)...), longBodies} {
		_, err := InFormat(t.Context(), &ledger{}, formatted(query.Logs), time.Millisecond, []Series{series}, Paging{})
		require.ErrorContains(t, err, "more than 256 MB of text")
	}
}

func TestALongLegendIsRefusedBeforeEachSeriesGetsIt(t *testing.T) {
	q := formatted(query.TimeSeries)
	q.Legend = strings.Repeat("x", 200_000) + "{{device}}"
	_, err := InFormat(t.Context(), &ledger{}, q, time.Millisecond, slices.Repeat([]Series{seriesAt("a", "v", 1)}, 20_000), Paging{})
	require.ErrorContains(t, err, "more than 256 MB of text")
}

func TestNoTableIsMadeForACanceledQuery(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, format := range []query.Format{query.Wide, query.Table, query.Logs} {
		_, err := InFormat(ctx, &ledger{}, formatted(format), time.Millisecond, []Series{seriesAt("a", "v", 1)}, Paging{})
		require.ErrorIs(t, err, context.Canceled, format)
	}
}

func TestASortStopsSoonAfterItsQuery(t *testing.T) {
	cells, random := make([]cell, 200_000), rand.New(rand.NewPCG(1, 2))
	for i := range cells {
		cells[i].time = random.Int64()
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	comparisons := 0
	err := sortUntilDone(ctx, cells, func(a, b cell) int {
		comparisons++
		return cmp.Compare(a.time, b.time)
	})
	require.ErrorIs(t, err, context.Canceled)
	require.Less(t, comparisons, len(cells))
}

func TestTheRowsOfATableFollowThePaging(t *testing.T) {
	series := []Series{seriesAt("a", "v", 1, 3, 3), seriesAt("b", "v", 2, 3)}
	for paging, want := range map[Paging]string{
		{}:                                 "a1 b2 a3 a3 b3",
		{Descending: true}:                 "a3 a3 b3 b2 a1",
		{ByDevice: true}:                   "a1 a3 a3 b2 b3",
		{ByDevice: true, Descending: true}: "a3 a3 a1 b3 b2",
		{Limit: 3}:                         "a1 b2 a3",
		{Limit: 5}:                         "a1 b2 a3 a3 b3",
	} {
		table := inFormat(t, query.Table, series, paging)[0]
		var rows []string
		for row := range table.Len() {
			rows = append(rows, strings.TrimPrefix(table.Fields[1].Values.Text(row), "root.")+table.Fields[2].Values.Text(row))
		}
		require.Equal(t, want, strings.Join(rows, " "), paging)
		require.Equal(t, paging.Limit == 3, len(table.Meta.Notices) == 1)
	}
}
