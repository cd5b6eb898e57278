package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"
)

const (
	// A case is slow if it takes more than slowRatio times its floor, and slack on top.
	slowRatio = 1.5
	slack     = 5 * time.Millisecond
	// remeasured is how many of the worst cases get the rounds and the process of an ordinary row.
	remeasured = 25
)

func (r result) ratio() float64 { return over(r.timings[0], r.timings[1]) }

func (r result) isSlow() bool {
	return float64(r.timings[0].median()-slack) > slowRatio*float64(r.timings[1].median())
}

// sortWorstFirst puts the slow cases first, since a high ratio of two tiny times says nothing.
func sortWorstFirst(results []result) {
	rank := map[bool]int{true: 0, false: 1}
	slices.SortStableFunc(results, func(a, b result) int {
		return cmp.Or(rank[a.isSlow()]-rank[b.isSlow()], cmp.Compare(b.ratio(), a.ratio()))
	})
}

// sweep takes a quick look at every case, and a closer one at the worst. Growth needs the closer one at all of them.
func sweep(o options, cases []row) error {
	if err := loadAll(o.server, cases); err != nil {
		return err
	}
	var results []result
	var failures error
	closer := cases
	if !o.tenfold && len(cases) > remeasured {
		results, failures = screen(o, cases)
		sortWorstFirst(results)
		closer = nil
		for len(results) > 0 && len(closer) < remeasured {
			closer, results = append(closer, results[0].row), results[1:]
		}
	}
	measured, more := measureAll(o, closer)
	results = append(results, measured...)
	sortWorstFirst(results)
	fmt.Print(sweepReport(results))
	if failures = errors.Join(failures, more); o.write && failures == nil {
		return writeFigures(figuresPage, "sweep", sweepFigures(results))
	}
	return failures
}

// screen times all cases in one process: each once, or twice beside a new floor if it seems slow. The faster time counts.
func screen(o options, cases []row) (results []result, failures error) {
	s, err := newStage(o, cases[0])
	if err != nil {
		return nil, err
	}
	defer s.close()
	floors := map[string]timing{}
	for i, r := range cases {
		if i%100 == 0 {
			fmt.Fprintf(os.Stderr, "%d of %d cases\n", i, len(cases))
		}
		if glanced, err := glance(s, r, floors); err != nil {
			failures = errors.Join(failures, fmt.Errorf("%s FAILED: %w", r, err))
		} else {
			results = append(results, glanced)
		}
	}
	return results, failures
}

// glance shares the floors' times among cases, by their statements.
func glance(s *stage, r row, floors map[string]timing) (result, error) {
	contenders, err := r.contenders(s)
	if err != nil {
		return result{}, err
	}
	plugin, floor := contenders[0], contenders[1]
	first, err := plugin.fastest(1)
	if err != nil {
		return result{}, err
	}
	glanced := result{row: r, timings: []timing{first, floors[floor.detail]}}
	if glanced.timings[1].samples != nil && !glanced.isSlow() {
		return glanced, nil
	}
	if glanced.timings[1], err = floor.fastest(2); err != nil {
		return result{}, fmt.Errorf("%s: %w", floorName, err)
	}
	floors[floor.detail] = glanced.timings[1]
	second, err := plugin.fastest(1)
	if err == nil && second.median() < first.median() {
		glanced.timings[0] = second
	}
	return glanced, err
}

// fastest keeps the best of some rounds.
func (c contender) fastest(rounds int) (best timing, err error) {
	for range rounds {
		took, bytes, err := c.time()
		if err != nil {
			return best, err
		}
		if best.samples == nil || took < best.median() {
			best = timing{samples: []time.Duration{took}, bytes: bytes}
		}
	}
	return best, nil
}

func sweepReport(results []result) string {
	lines := []string{"| Case | Plugin, ms | Floor, ms | Ratio | Bytes | Peak, MB | Verdict |", "|---|--:|--:|--:|--:|--:|---|"}
	usual, slow := usualSizes(results), 0
	for _, r := range results {
		verdicts := r.verdicts(usual[r.name])
		if r.isSlow() {
			verdicts, slow = append([]string{"SLOW"}, verdicts...), slow+1
		}
		lines = append(lines, line(r.String(), millis(r.timings[0].median()), millis(r.timings[1].median()),
			fmt.Sprintf("%.2f", r.ratio()), thousands(r.timings[0].bytes), r.peakText(), strings.Join(verdicts, "; ")))
	}
	return fmt.Sprintf("\n%s %d of %d cases are SLOW: they take over %g × the floor + %v.\n\n%s\n",
		machine(), slow, len(results), slowRatio, slack, strings.Join(lines, "\n"))
}
