package main

import (
	"slices"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/require"
)

func frameOf(p points, kept []int) data.Frames {
	times, values := make([]time.Time, len(kept)), make([]float64, len(kept))
	for i, point := range kept {
		times[i], values[i] = time.UnixMilli(timeOf(point)), p.value(0, point)
	}
	return data.Frames{data.NewFrame("", data.NewField("Time", nil, times), data.NewField("v", data.Labels{"device": p.label(0)}, values))}
}

func every(step, from, to int, more ...int) []int {
	for point := from; point < to; point += step {
		more = append(more, point)
	}
	slices.Sort(more)
	return more
}

func TestARawAnswerMustBeExact(t *testing.T) {
	p := points{series: 1, each: 100}
	require.NoError(t, p.checkAll(frameOf(p, every(1, 0, 100))))

	changed := frameOf(p, every(1, 0, 100))
	changed[0].Fields[1].Set(50, 0.0)
	for name, frames := range map[string]data.Frames{
		"no data": {data.NewFrame("")},
		"short":   frameOf(p, every(1, 0, 99)),
		"shifted": frameOf(p, every(1, 1, 101)),
		"changed": changed,
	} {
		require.Error(t, p.checkAll(frames), name)
	}
}

func TestAReducedAnswerMustBeFullAndFresh(t *testing.T) {
	p := points{series: 1, each: 100_000, growing: true}
	check := p.checkReduced(50)
	require.NoError(t, check(frameOf(p, every(100, 50, 100_000, 777, 100_049))))

	for name, frames := range map[string]data.Frames{
		"no data":     {data.NewFrame("")},
		"not reduced": frameOf(p, every(1, 50, 100_050)),
		"no spike":    frameOf(p, every(100, 50, 100_000, 100_049)),
		"stale":       frameOf(p, every(100, 50, 100_000, 777)),
		"too early":   frameOf(p, every(100, 50, 100_000, 0, 777, 100_049)),
		"a hole":      frameOf(p, every(100, 50, 50_000, 777, 100_049)),
	} {
		require.Error(t, check(frames), name)
	}
}
