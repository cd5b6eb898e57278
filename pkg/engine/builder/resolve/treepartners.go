package resolve

import (
	"context"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// pairing tells which of the series that a pattern matches belongs to a selected one.
type pairing struct {
	// pattern is the first of those that its lists and variables give, and levels are where the series can differ.
	pattern sqltext.Path
	levels  []int
}

// newPairing is false if the series can lie on different levels.
func newPairing(patterns []sqltext.Path) (p pairing, pairs bool) {
	p.pattern = patterns[0]
	for _, pattern := range patterns {
		if len(pattern) != len(p.pattern) || slices.Contains(pattern, sqltext.AnyDepth) {
			return p, false
		}
	}
	p.levels = column.RowsWhere(len(p.pattern), func(level int) bool {
		return slices.ContainsFunc(patterns, func(other sqltext.Path) bool { return other[level].Wild || other[level] != p.pattern[level] })
	})
	return p, true
}

// keyOf tells one of the matching series from the others.
func (p pairing) keyOf(series sqltext.Path) string {
	return sqltext.Path(column.Pick(series, p.levels)).String()
}

// wantedBy returns the key of a selected series' partner, given the pattern that has selected it.
func (p pairing) wantedBy(selected, selecting sqltext.Path) (key string, canHave bool) {
	partner := slices.Clone(p.pattern)
	for _, level := range p.levels {
		if level >= len(selected) {
			return "", false
		}
		name, node := selected[level].Name, p.pattern[level]
		// A pattern such as line* only narrows the nodes, unless the selected path has one of its own there.
		narrows := node.Match(name) && (level >= len(selecting) || !isPartlyWild(selecting[level]))
		if isPartlyWild(node) && !narrows {
			starred, isKnown := matchedByStar(selected, selecting, level)
			if !isKnown || strings.Count(node.Name, "*") > 1 {
				return "", false
			}
			name = strings.Replace(node.Name, "*", starred, 1)
		}
		partner[level] = sqltext.Node{Name: name}
	}
	return p.keyOf(partner), true
}

func isPartlyWild(node sqltext.Node) bool { return node.Wild && strings.Trim(node.Name, "*") != "" }

// matchedByStar returns the text that a pattern's * has matched in one node of a series.
func matchedByStar(series, pattern sqltext.Path, level int) (text string, isKnown bool) {
	if level >= len(pattern) || slices.Contains(pattern[:level+1], sqltext.AnyDepth) || !pattern[level].Wild {
		return "", false
	}
	before, after, _ := strings.Cut(pattern[level].Name, "*")
	rest, starts := strings.CutPrefix(series[level].Name, before)
	text, ends := strings.CutSuffix(rest, after)
	return text, starts && ends
}

// partnersOf returns the series that a path or a pattern gives each member, or nil.
func (r Resolver) partnersOf(ctx context.Context, members []*member, selecting []sqltext.Path, name string) ([]*catalog.Series, error) {
	patterns, err := r.scope.Paths(name)
	if err != nil {
		return nil, err
	}
	if len(patterns) == 0 {
		return nil, interpolate.WithoutValue(name)
	}
	p, pairs := newPairing(patterns)
	keys, byKey := make([]string, len(members)), map[string]*catalog.Series{}
	for i := 0; i < len(members) && pairs; i++ {
		if key, canHave := p.wantedBy(members[i].Path, selecting[members[i].pattern]); canHave {
			keys[i], byKey[key] = key, nil
		}
	}
	// Of the series that are no partner, a few are enough to tell that there are several.
	const fewOthers = 100
	var others atomic.Int32
	all, err := r.match(ctx, patterns, func(series catalog.Series) bool {
		if !pairs {
			return true
		}
		_, isWanted := byKey[p.keyOf(series.Path)]
		return isWanted || others.Add(1) <= fewOthers
	}, map[string]int{})
	switch {
	case err != nil:
		return nil, err
	case len(all) == 0:
		return nil, r.unknownInTree(ctx, name, p.pattern[:len(p.pattern)-1])
	case len(all) == 1:
		r.noteOneForAll(name, all[0], members, func(i int) bool { return !pairs || keys[i] != p.keyOf(all[0].Path) })
		return slices.Repeat([]*catalog.Series{&all[0]}, len(members)), nil
	case !pairs:
		return nil, messages.PartnerOnAnyLevel.With(sqltext.Excerpt(name))
	}
	for i := range all {
		byKey[p.keyOf(all[i].Path)] = &all[i]
	}
	found := make([]*catalog.Series, len(members))
	for i, key := range keys {
		found[i] = byKey[key]
	}
	return found, limits.CheckSeries(len(all) - min(int(others.Load()), fewOthers))
}

// noteOneForAll names the devices that take a pattern's only series, though it is not their partner.
func (r Resolver) noteOneForAll(name string, only catalog.Series, members []*member, isOther func(member int) bool) {
	var devices []string
	for _, i := range column.RowsWhere(len(members), isOther) {
		devices = append(devices, members[i].device)
	}
	if devices != nil {
		r.log.AddNotice(frames.Warning(messages.OnePartnerForAll.With(sqltext.Excerpt(name), only.Path.String(), frames.Examples(column.Distinct(devices)))))
	}
}

// treePartners returns the k-th signal of some devices, whose partners all have the same measurement.
func treePartners(base source.Batch, devices []treeDevice, k int) (*Partners, error) {
	of, listed := map[string]string{}, map[string]bool{}
	var partners []treeDevice
	for _, device := range devices {
		series := device[0].signals[k].Series
		partner := series.Device().String()
		if of[device[0].device] = partner; !listed[partner] {
			listed[partner], partners = true, append(partners, treeDevice{{Series: *series, device: partner}})
		}
	}
	batch, err := treeBatch(source.Batch{Traits: base.Traits, Model: iotdb.Tree}, partners, nil)
	if err != nil {
		return nil, err
	}
	return &Partners{Batch: &batch.Batch, Of: of, NameOf: func(partner string) string { return partner + "." + batch.NameOf(0) }}, nil
}
