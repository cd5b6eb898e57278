package main

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/require"
)

func took(name string, plugin, floor time.Duration, t target) result {
	return result{row: row{name: name, work: name, factor: 1, target: t}, timings: []timing{
		{samples: []time.Duration{plugin * time.Millisecond}}, {name: floorName, samples: []time.Duration{floor * time.Millisecond}},
	}}
}

func TestSlowCasesComeFirst(t *testing.T) {
	results := []result{
		took("fine", 150, 100, target{}), took("tiny", 6, 1, target{}), took("slow", 160, 100, target{}), took("worst", 40, 10, target{}),
	}
	sortWorstFirst(results)
	for i, name := range []string{"worst", "slow", "tiny", "fine"} {
		require.Equal(t, name, results[i].name)
		require.Equal(t, i < 2, results[i].isSlow(), name)
	}
}

func TestAnEmptyAnswerIsNoAnswer(t *testing.T) {
	series := func(value *float64) data.Frames {
		return data.Frames{data.NewFrame("", data.NewField("Time", nil, []time.Time{{}}), data.NewField("v", nil, []*float64{value}))}
	}
	require.NoError(t, checkHasValues(series(new(1.0))))
	require.Error(t, checkHasValues(series(nil)))
	require.Error(t, checkHasValues(data.Frames{data.NewFrame("")}))
}

func TestFiguresReplaceOnlyTheirOwnTable(t *testing.T) {
	page := filepath.Join(t.TempDir(), "page.md")
	require.NoError(t, os.WriteFile(page, []byte("a\n<!-- rows -->\nold\n<!-- end -->\nb\n<!-- sweep -->\nkept\n<!-- end -->\n"), 0o644))
	bound := target{ratios: []float64{1.5}}
	table := rowFigures([]result{took("quick", 10, 10, bound), took("slow", 20, 10, bound)})

	require.NoError(t, writeFigures(page, "rows", table[2:]))
	text, err := os.ReadFile(page)
	require.NoError(t, err)
	require.Equal(t, "a\n<!-- rows -->\n\n| quick | 10.0 | 1.00 × floor |  |  |  |\n| slow | 20.0 | 2.00 × floor |  |  | ≤ 1.5 × |\n\n"+
		"<!-- end -->\nb\n<!-- sweep -->\nkept\n<!-- end -->\n", string(text))
	require.ErrorContains(t, writeFigures(page, "other", table), "no place")
}
