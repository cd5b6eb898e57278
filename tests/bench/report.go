package main

import (
	"cmp"
	"fmt"
	"runtime"
	"strconv"
	"strings"
	"time"
)

const missedName = "MISSED"

// report is two Markdown tables: each row against its target, and every timing behind that.
func report(o options, results []result) string {
	summary := []string{
		"| Row | Work | Plugin, ms | Baseline, ms | Ratio | REST ÷ plugin | Peak, MB | Target |",
		"|---|---|--:|--:|--:|--:|--:|---|",
	}
	details := []string{
		"| Row | Contender | Rounds | Median, ms | Middle half, ms | Fastest to slowest, ms | Bytes |",
		"|---|---|--:|--:|--:|--:|--:|",
	}
	usual := usualSizes(results)
	for _, r := range results {
		verdicts := r.verdicts(usual[r.name])
		if o.scale != 1 {
			verdicts = []string{"none at this scale"}
		}
		summary = append(summary, line(append(r.summary(), strings.Join(verdicts, "; "))...))
		for _, t := range r.timings {
			details = append(details, line(
				r.String(), strings.TrimSuffix(cmp.Or(t.name, "plugin")+", "+t.detail, ", "), strconv.Itoa(len(t.samples)), millis(t.median()),
				millis(t.quantile(0.25))+" to "+millis(t.quantile(0.75)), millis(t.quantile(0))+" to "+millis(t.quantile(1)), thousands(t.bytes),
			))
		}
	}
	return fmt.Sprintf("\n%s Every answer in these rows was checked.\n\n%s\n\n%s\n", machine(), strings.Join(summary, "\n"), strings.Join(details, "\n"))
}

func machine() string {
	return fmt.Sprintf("%s/%s, %d cores, %s.", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version())
}

// usualSizes finds the results that are not tenfold, by name.
func usualSizes(results []result) map[string]result {
	usual := map[string]result{}
	for _, r := range results {
		if r.factor == 1 {
			usual[r.name] = r
		}
	}
	return usual
}

func (r result) restText() string {
	if last := r.timings[len(r.timings)-1]; last.name == restName {
		return fmt.Sprintf("%.1f", over(last, r.timings[0]))
	}
	return ""
}

func (r result) peakText() string {
	if r.peak == 0 {
		return ""
	}
	return fmt.Sprintf("%.0f", r.peak)
}

func (r result) summary() []string {
	var baseline, ratio string
	if len(r.timings) > 1 {
		baseline = fmt.Sprintf("%s (%s)", millis(r.timings[1].median()), r.timings[1].name)
		ratio = fmt.Sprintf("%.2f", r.ratio())
	}
	return []string{r.String(), r.work, millis(r.timings[0].median()), baseline, ratio, r.restText(), r.peakText()}
}

// verdicts compares a row with its bounds, and a tenfold row with the same row at its usual size.
func (r result) verdicts(usual result) (all []string) {
	judge := func(value, bound float64, format string, args ...any) {
		verdict := "met"
		if value > bound {
			verdict = missedName
		}
		all = append(all, fmt.Sprintf(format, args...)+": "+verdict)
	}
	for _, bound := range r.ratios {
		judge(r.ratio(), bound, "≤ %g ×", bound)
	}
	if r.megabytes > 0 && r.peak > 0 {
		judge(r.peak, r.megabytes, "≤ %g MB", r.megabytes)
	}
	if r.time > 0 {
		judge(float64(r.timings[0].median()), float64(r.time), "≤ %d ms", r.time.Milliseconds())
	}
	if r.factor > 1 && usual.timings != nil {
		growth := over(r.timings[0], usual.timings[0])
		judge(growth, float64(r.factor), "time grew %.1f × (the baseline's %.1f ×)", growth, over(r.timings[1], usual.timings[1]))
		if r.peak > 0 {
			judge(r.peak/usual.peak, float64(r.factor), "memory %.1f ×", r.peak/usual.peak)
		}
	}
	return all
}

func over(a, b timing) float64 { return float64(a.median()) / float64(b.median()) }

func line(cells ...string) string { return "| " + strings.Join(cells, " | ") + " |" }

func millis(d time.Duration) string {
	if d < 100*time.Millisecond {
		return fmt.Sprintf("%.1f", d.Seconds()*1000)
	}
	return thousands(int(d.Milliseconds()))
}

func thousands(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", thousands(n/1000), n%1000)
}
