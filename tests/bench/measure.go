package main

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"time"
)

// contender is one way to do a row's work.
type contender struct {
	// name is empty for the plugin.
	name, detail string
	run          func() (answer, error)
	// most, if set, limits how often a slow baseline is timed.
	most int
}

// answer is what a contender got. It is checked after the clock has stopped.
type answer struct {
	bytes int
	check func() error
}

func (c contender) time() (took time.Duration, bytes int, err error) {
	start := time.Now()
	got, err := c.run()
	took = time.Since(start)
	if err != nil {
		return 0, 0, err
	}
	if err := got.check(); err != nil {
		return 0, 0, fmt.Errorf("wrong answer: %w", err)
	}
	if got.bytes > 1<<20 {
		runtime.GC() // The next contender must not pay for this one's garbage.
	}
	return took, got.bytes, nil
}

// timing is one contender's samples, in rising order.
type timing struct {
	name, detail string
	samples      []time.Duration
	bytes        int
}

func (t timing) quantile(q float64) time.Duration {
	return t.samples[int(q*float64(len(t.samples)-1)+0.5)]
}

func (t timing) median() time.Duration { return t.quantile(0.5) }

type result struct {
	row
	// timings are in the order of the row's contenders.
	timings []timing
	// peak is in megabytes, or 0 where the system does not tell.
	peak float64
}

// measure runs the contenders in turn, round after round, so that a slow moment of the machine meets them all.
// Each round starts with another. The first rounds warm up the server's compiler and the pools, and do not count.
func measure(o options, r row) (result, error) {
	s, err := newStage(o, r)
	if err != nil {
		return result{}, err
	}
	defer s.close()
	contenders, err := r.contenders(s)
	if err != nil {
		return result{}, err
	}
	measured := result{row: r, timings: make([]timing, len(contenders))}
	rounds := cmp.Or(o.repetitions, r.repetitions)
	for round := -max(2, rounds/3); round < rounds; round++ {
		for turn := range contenders {
			i := (turn + max(0, round)) % len(contenders)
			c, t := contenders[i], &measured.timings[i]
			if c.most > 0 && (round >= c.most || round < -c.most/2) {
				continue
			}
			took, bytes, err := c.time()
			if err != nil {
				return measured, fmt.Errorf("%s: %w", cmp.Or(c.name, "plugin"), err)
			}
			if round >= 0 {
				*t = timing{name: c.name, detail: c.detail, bytes: bytes, samples: append(t.samples, took)}
			}
		}
	}
	for _, t := range measured.timings {
		slices.Sort(t.samples)
	}
	if measured.peak, err = s.peakMegabytes(); err != nil && runtime.GOOS == "linux" {
		return measured, err
	}
	if o.profiles != "" {
		return measured, s.profiler.record(o.profiles, r, contenders[0], s.statements)
	}
	return measured, nil
}
