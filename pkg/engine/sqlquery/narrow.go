package sqlquery

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/sqlquery/result"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// read is one series that a select item of the tree model reads below one prefix. Both parts of its path are SQL.
type read struct {
	prefix, suffix string
	item           int
	// fails holds the keys of the filters that the series does not pass.
	fails []string
}

// narrowSeries makes a tree query read only the series that pass the filters, where filtering its result would
// not do. The filters that this settles are dropped.
func (s *Statement) narrowSeries(ctx context.Context) error {
	filters := slices.DeleteFunc(slices.Clone(s.filters), func(f result.Filter) bool { return !s.picksSeries(f) })
	if len(filters) == 0 || !s.needsNarrowing() || slices.ContainsFunc(s.Outline.Items, hasUnclearPaths) {
		return nil
	}
	reads, err := s.reads(ctx, filters)
	if err != nil || len(reads) == 0 {
		return err
	}
	prefixes := map[string]bool{}
	for _, r := range reads {
		if r.fails == nil {
			prefixes[r.prefix] = true
		}
	}
	allPass := !slices.ContainsFunc(reads, func(r read) bool { return r.fails != nil })
	reads = slices.DeleteFunc(reads, func(r read) bool { return !prefixes[r.prefix] })
	suffixes, unsettled := s.narrowItems(reads), map[string]bool{}
	for _, r := range reads {
		kept, changed := suffixes[r.item]
		if _, isKept := slices.BinarySearch(kept, r.suffix); isKept || !changed {
			for _, key := range r.fails {
				unsettled[key] = true
			}
		}
	}
	s.filters = slices.DeleteFunc(s.filters, func(f result.Filter) bool { return s.picksSeries(f) && !unsettled[f.Key] })
	if s.readsNothing = len(prefixes) == 0; s.readsNothing || allPass {
		return nil
	}
	return s.editTexts(func(shape outline.Outline) ([]sqltext.Edit, error) {
		return shape.Narrow(slices.Sorted(maps.Keys(prefixes)), suffixes), nil
	})
}

// picksSeries reports whether each series that the statement reads has an answer to the filter. The measurement of a
// computed item is its own text.
func (s *Statement) picksSeries(f result.Filter) bool {
	if f.Key == frames.MeasurementLabel {
		return !slices.ContainsFunc(s.Outline.Items, func(item outline.Item) bool { return item.Path == nil })
	}
	return f.Key == frames.DeviceLabel || f.Key == frames.DeviceColumn || f.Tagged != nil
}

// needsNarrowing reports whether one series can bear on the values or the rows of another, or the result may not show
// which series a value comes from.
func (s *Statement) needsNarrowing() bool {
	shape := s.Outline
	if shape.Limited || shape.Pools() || shape.Filled {
		return true
	}
	hidesDevice := func(item outline.Item) bool { return item.Alias != "" || len(suffixesOf(item)) > 1 }
	return !shape.ByDevice &&
		(slices.ContainsFunc(shape.Items, hidesDevice) || outline.ReachOf(shape.Dialect, s.texts[0].SQL).SeriesInClauses)
}

// hasUnclearPaths reports whether a computed item has a wildcard, which is hard to tell from a product.
func hasUnclearPaths(item outline.Item) bool {
	return item.Path == nil && (item.Wild() || strings.Contains(item.Text(0), "*."))
}

func suffixesOf(item outline.Item) []sqltext.Path {
	if item.Path != nil {
		return []sqltext.Path{item.Path}
	}
	return item.Suffixes()
}

// narrowItems returns, for each select item that can be narrowed, the sorted paths that it keeps.
func (s *Statement) narrowItems(reads []read) map[int][]string {
	passing, failing := map[int][]string{}, map[int]bool{}
	for _, r := range reads {
		if r.fails == nil {
			passing[r.item] = append(passing[r.item], r.suffix)
		} else {
			failing[r.item] = true
		}
	}
	suffixes := map[int][]string{}
	for i := range failing {
		// Written out, count(*) by level would become several counts.
		if item := s.Outline.Items[i]; passing[i] == nil || (item.Path != nil && item.Alias == "" && !s.Outline.Pools()) {
			suffixes[i] = slices.Compact(slices.Sorted(slices.Values(passing[i])))
		}
	}
	return suffixes
}

// reads lists what the statement reads.
func (s *Statement) reads(ctx context.Context, filters []result.Filter) (all []read, err error) {
	shape := s.Outline
	for _, prefix := range s.Outline.Prefixes {
		shape.Prefixes = []sqltext.Path{prefix}
		patterns := seriesPatterns(shape)
		if s.reader.Traits.PrefixPaths {
			patterns = []sqltext.Path{slices.Concat(prefix, sqltext.Path{sqltext.AnyDepth})}
		}
		var unwritable error
		_, err := s.catalog.MatchAllIf(ctx, patterns, 1, func(series catalog.Series) bool {
			more, err := s.readsOf(series, prefix, filters)
			all, unwritable = append(all, more...), cmp.Or(unwritable, err)
			return false
		})
		if err := cmp.Or(err, unwritable); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// readsOf returns each way in which a series is read below one path of FROM.
func (s *Statement) readsOf(series catalog.Series, prefix sqltext.Path, filters []result.Filter) (all []read, err error) {
	var fails []string
	for _, f := range filters {
		if value, _ := series.Label(f.Key); !f.Matches(value) {
			fails = append(fails, f.Key)
		}
	}
	byAlias := append(series.Device(), sqltext.Node{Name: series.Alias})
	for cut := 1; cut < len(series.Path); cut++ {
		if !prefix.Match(series.Path[:cut]) {
			continue
		}
		names := func(suffix sqltext.Path) bool {
			return suffix.Match(series.Path[cut:]) || (series.Alias != "" && suffix.Match(byAlias[cut:])) ||
				(s.reader.Traits.PrefixPaths && slices.Concat(suffix, sqltext.Path{sqltext.AnyDepth}).Match(series.Path[cut:]))
		}
		for i, item := range s.Outline.Items {
			if !slices.ContainsFunc(suffixesOf(item), names) {
				continue
			}
			r := read{item: i, fails: fails}
			if r.prefix, err = series.Path[:cut].SQL(s.Outline.Dialect); err != nil {
				return nil, err
			}
			if r.suffix, err = series.Path[cut:].Suffix(s.Outline.Dialect); err != nil {
				return nil, err
			}
			all = append(all, r)
		}
	}
	return all, nil
}
