package frames

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	placeholder = regexp.MustCompile(`\{\{\s*(.+?)\s*\}\}`)
	nodeNumber  = regexp.MustCompile(`^(?:node[\s:._]?)?(-?\d+)$`)
)

// plainBrace stands in a template for a { that opens no placeholder. Unicode keeps this character out of all text.
const plainBrace = "\uFDD0"

// LegendText writes a text so that a legend's template shows it as it is.
func LegendText(text string) string { return strings.ReplaceAll(text, "{", plainBrace) }

// legends names each series by the template, or else by what tells it apart.
func legends(template string, series []Series) []string {
	shared := sharedNodes(series)
	names, uses := make([]string, len(series)), map[string]int{}
	for i, one := range series {
		if template != "" {
			names[i] = strings.TrimSpace(placeholder.ReplaceAllStringFunc(template, func(match string) string {
				return one.legendValue(placeholder.FindStringSubmatch(match)[1])
			}))
			names[i] = strings.ReplaceAll(names[i], plainBrace, "{")
		}
		if names[i] == "" {
			names[i] = one.shortName(shared)
			uses[names[i]]++
		}
	}
	for i, one := range series {
		if uses[names[i]] > 1 {
			names[i] = one.Name + " {" + one.Labels.String() + "}"
		}
	}
	return names
}

// Placeholders returns the keys that a legend names.
func Placeholders(template string) (keys []string) {
	for _, match := range placeholder.FindAllStringSubmatch(template, -1) {
		keys = append(keys, match[1])
	}
	return keys
}

// unknownPlaceholders returns those that are no known word, and no tag or attribute of any series.
func unknownPlaceholders(template string, series []Series) (unknown []string) {
	for _, key := range Placeholders(template) {
		knows := func(one Series) bool { return one.legendValue(key) != "" || one.tagNamed(key) != "" }
		if len(series) > 0 && key != "aggregate" && key != "unit" && !slices.ContainsFunc(series, knows) {
			unknown = append(unknown, "{{"+key+"}}")
		}
	}
	return unknown
}

func (s Series) legendValue(key string) string {
	if value, ok := s.Labels[key]; ok {
		return value
	}
	switch key {
	case "device":
		return s.Device.String()
	case "measurement":
		return cmp.Or(s.Measurement, s.Name)
	case "aggregate":
		return s.Aggregate
	case "alias":
		return cmp.Or(s.Alias, s.Measurement, s.Name)
	case "unit":
		return s.Unit
	}
	if match := nodeNumber.FindStringSubmatch(key); match != nil && s.Device != nil {
		level, _ := strconv.Atoi(match[1])
		return s.node(level)
	}
	if tag := s.tagNamed(key); tag != "" {
		return s.Labels[tag]
	}
	return s.Properties[key]
}

// tagNamed finds one of Tags. A table's names have no letter case.
func (s Series) tagNamed(key string) string {
	for _, tag := range s.Tags {
		if tag == key || (s.Device == nil && strings.EqualFold(tag, key)) {
			return tag
		}
	}
	return ""
}

// node returns the path's node at a level: root is 0, and -1 is the measurement.
func (s Series) node(level int) string {
	if level < 0 {
		level += len(s.Device) + 1
	}
	switch {
	case level == len(s.Device):
		return cmp.Or(s.Measurement, s.Name)
	case level >= 0 && level < len(s.Device):
		return s.Device[level].Name
	default:
		return ""
	}
}

// shortName keeps the device's own name and the measurement even where this
// query's series all share them, since the panel's other queries may not.
func (s Series) shortName(shared int) string {
	var parts, nodes []string
	for _, node := range s.Device[min(shared, max(0, len(s.Device)-1)):] {
		if !node.Wild {
			nodes = append(nodes, node.Name)
		}
	}
	for i := len(s.Device) - 1; i > 0 && len(nodes) == 0; i-- {
		if !s.Device[i].Wild {
			nodes = []string{s.Device[i].Name}
		}
	}
	parts = append(parts, strings.Join(nodes, "."))
	for _, tag := range s.Tags {
		parts = append(parts, s.Labels[tag])
	}
	parts = append(parts, s.Name)
	if aggregate := s.Labels[AggregateLabel]; !slices.Contains(s.Tags, "aggregate") &&
		!strings.HasPrefix(s.Name, aggregate+"(") {
		parts = append(parts, aggregate)
	}
	if s.Merging != "" {
		parts = append(parts, "("+s.Merging+")")
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " ")
}

// sharedNodes counts the leading nodes that all devices have in common.
func sharedNodes(series []Series) int {
	if len(series) == 0 {
		return 0
	}
	first := series[0].Device
	shared := len(first)
	for _, one := range series {
		shared = min(shared, len(one.Device))
		for i := range shared {
			if one.Device[i] != first[i] {
				shared = i
				break
			}
		}
	}
	return shared
}
