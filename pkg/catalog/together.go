package catalog

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

const (
	// minTogether is the number of patterns from which one statement is worth a try.
	minTogether = 32
	// rowsPerStatement is how many listed series cost about as much as one more statement.
	rowsPerStatement = 20
)

// MatchTogether lists the series of many patterns that differ only in some names, as a variable's All gives them,
// through one wildcard. The result has an entry for each pattern's text, except where asking for it alone is faster.
func (c Catalog) MatchTogether(ctx context.Context, patterns []sqltext.Path) (map[string][]Series, error) {
	matched := map[string][]Series{}
	for _, group := range alike(patterns) {
		if len(group) < minTogether {
			continue
		}
		wide, varying := widen(group)
		limit := rowsPerStatement * len(group)
		found, err := c.Match(ctx, wide, limit)
		if err != nil {
			return nil, err
		}
		if len(found) == limit {
			continue
		}
		own := make(map[string][]Series, len(group))
		for _, series := range found {
			for _, pattern := range patternsOf(series, wide, varying) {
				own[pattern] = append(own[pattern], series)
			}
		}
		for _, pattern := range group {
			text := pattern.String()
			matched[text] = own[text]
		}
	}
	return matched, nil
}

// alike groups the patterns that have the same wildcards in the same places, and the same measurement
// if there are few of those.
func alike(patterns []sqltext.Path) map[string][]sqltext.Path {
	if len(patterns) < minTogether {
		return nil
	}
	measurements := map[sqltext.Node]bool{}
	for _, pattern := range patterns {
		measurements[pattern[len(pattern)-1]] = true
	}
	groups := map[string][]sqltext.Path{}
	for _, pattern := range patterns {
		// A wildcard in place of its database would hide the metrics that a pattern names.
		if slices.Contains(pattern, sqltext.AnyDepth) || namesMetrics(pattern) {
			continue
		}
		shape := slices.Clone(pattern)
		for i := 1; i < len(shape); i++ {
			if !shape[i].Wild && (i < len(shape)-1 || len(measurements) >= minTogether) {
				shape[i] = sqltext.Node{Name: "name"}
			}
		}
		groups[shape.String()] = append(groups[shape.String()], pattern)
	}
	return groups
}

// widen returns a pattern that covers a group, and the levels at which it has put a wildcard.
func widen(group []sqltext.Path) (wide sqltext.Path, varying []int) {
	wide = slices.Clone(group[0])
	for i, node := range group[0] {
		if slices.ContainsFunc(group, func(other sqltext.Path) bool { return other[i] != node }) {
			wide[i], varying = sqltext.AnyNode, append(varying, i)
		}
	}
	return wide, varying
}

// patternsOf returns the texts of the patterns under wide that match a series, by its name or by its alias.
func patternsOf(series Series, wide sqltext.Path, varying []int) []string {
	pattern, last := slices.Clone(wide), len(wide)-1
	for _, i := range varying {
		pattern[i] = series.Path[i]
	}
	texts := []string{pattern.String()}
	if series.Alias != "" && slices.Contains(varying, last) {
		pattern[last] = sqltext.Node{Name: series.Alias}
		texts = append(texts, pattern.String())
	}
	return texts
}
