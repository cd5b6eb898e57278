package catalog

import "strings"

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

// unitOf returns the property named unit, Unit or UNIT. A tag wins over an attribute.
func unitOf(tags, attributes map[string]string) string {
	for _, properties := range []map[string]string{tags, attributes} {
		for _, key := range []string{"unit", "Unit", "UNIT"} {
			if unit := properties[key]; unit != "" {
				return unit
			}
		}
	}
	return ""
}
