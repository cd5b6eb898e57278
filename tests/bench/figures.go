package main

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
)

const figuresPage = "docs/performance.md"

// writeFigures puts a table into the manual, between the comments <!-- name --> and <!-- end -->.
func writeFigures(page, name string, table []string) error {
	text, err := os.ReadFile(page)
	if err != nil {
		return err
	}
	start, end := "<!-- "+name+" -->", "<!-- end -->"
	before, rest, _ := strings.Cut(string(text), start)
	_, after, isMarked := strings.Cut(rest, end)
	if !isMarked {
		return fmt.Errorf("%s has no place for the figures. Add the lines %s and %s.", page, start, end)
	}
	return os.WriteFile(page, []byte(before+start+"\n\n"+strings.Join(table, "\n")+"\n\n"+end+after), 0o644)
}

// rowFigures names a target only where it was missed.
func rowFigures(results []result) []string {
	table := []string{"| Work | ms | Compared | REST ÷ plugin | Peak, MB | Missed target |", "|---|--:|---|--:|--:|---|"}
	for _, r := range results {
		var compared string
		if len(r.timings) > 1 {
			compared = fmt.Sprintf("%.2f × %s", r.ratio(), r.timings[1].name)
		}
		var missed []string
		for _, verdict := range r.verdicts(r) {
			if bound, isMissed := strings.CutSuffix(verdict, ": "+missedName); isMissed {
				missed = append(missed, bound)
			}
		}
		table = append(table, line(r.work, millis(r.timings[0].median()), compared, r.restText(), r.peakText(), strings.Join(missed, ", ")))
	}
	return table
}

// sweepFigures has a line for each input. The results come worst first.
func sweepFigures(results []result) []string {
	table := []string{"| Input | Cases | Median ÷ floor | Slow cases | The worst |", "|---|--:|--:|--:|---|"}
	for _, shape := range shapes(1, 1) {
		var ratios []float64
		var slow []result
		for _, r := range results {
			if strings.HasPrefix(r.name, shape.name+".") {
				ratios = append(ratios, r.ratio())
				if r.isSlow() {
					slow = append(slow, r)
				}
			}
		}
		slices.Sort(ratios)
		var worst string
		if len(slow) > 0 {
			worst = fmt.Sprintf("`%s`: %s ms, %.1f ×", slow[0].name, millis(slow[0].timings[0].median()), slow[0].ratio())
		}
		table = append(table, line(shape.description, strconv.Itoa(len(ratios)), fmt.Sprintf("%.1f", ratios[len(ratios)/2]), strconv.Itoa(len(slow)), worst))
	}
	return table
}
