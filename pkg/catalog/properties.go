package catalog

import (
	"maps"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
)

// parseProperties reads the tags or attributes of SHOW TIMESERIES. The text
// looks like JSON but nothing in it is escaped, so a unit of inches arrives as
// {"unit":"""}. Only the separators "," and ":" can be relied on.
func parseProperties(text string) map[string]string {
	body, opened := strings.CutPrefix(text, `{"`)
	body, closed := strings.CutSuffix(body, `"}`)
	if !opened || !closed {
		return nil
	}
	properties := map[string]string{}
	for {
		key, rest, found := strings.Cut(body, `":"`)
		if !found {
			return properties
		}
		// The value ends at the last "," before the next key's ":".
		end := -1
		if first := strings.Index(rest, `","`); first >= 0 {
			if colon := strings.Index(rest[first+3:], `":"`); colon >= 0 {
				end = strings.LastIndex(rest[:first+3+colon], `","`)
			}
		}
		if end < 0 {
			properties[key] = rest
			return properties
		}
		properties[key], body = rest[:end], rest[end+3:]
	}
}

// property returns a tag or else an attribute, whose name may be written as unit, Unit or UNIT.
func (s Series) property(name string) string {
	for _, properties := range []map[string]string{s.Tags, s.Attributes} {
		for _, key := range []string{name, strings.ToUpper(name[:1]) + name[1:], strings.ToUpper(name)} {
			if value := properties[key]; value != "" {
				return value
			}
		}
	}
	return ""
}

// Description returns the series' description tag or attribute.
func (s Series) Description() string { return s.property("description") }

// Properties returns the series' attributes and tags. A tag wins over an attribute of its name.
func (s Series) Properties() map[string]string {
	if len(s.Attributes) == 0 {
		return s.Tags
	}
	all := maps.Clone(s.Attributes)
	maps.Copy(all, s.Tags)
	return all
}

// GrafanaUnit returns the series' unit as Grafana knows it.
func (s Series) GrafanaUnit() string { return frames.GrafanaUnit(s.Unit) }
