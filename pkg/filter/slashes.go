package filter

import (
	"regexp"
	"strings"
)

var (
	// betweenSlashes is how InfluxDB and JavaScript write a regular expression: /east/, or /east/i for any letter case.
	betweenSlashes = regexp.MustCompile(`(?s)^/((?:[^\\]|\\.)+)/(i?)$`)
	escape         = regexp.MustCompile(`(?s)\\.`)
)

// withoutDelimiters reads a pattern between slashes. They may also be those of a path, as in /line1/. Where the
// pattern does not tell which, they are a part of it for a value that has slashes, and only enclose it for any other.
func withoutDelimiters(pattern string) string {
	parts := betweenSlashes.FindStringSubmatch(pattern)
	if parts == nil {
		return pattern
	}
	body, unescaped := parts[1], escape.ReplaceAllString(parts[1], "_")
	enclosed := "(?" + parts[2] + ":" + body + ")"
	if _, err := regexp.Compile(body); err != nil {
		return pattern
	}
	switch {
	case strings.HasPrefix(unescaped, "^") || strings.HasSuffix(unescaped, "$"):
		return enclosed // No slash can stand before the start of a text, or after its end.
	case strings.Contains(unescaped, "/"):
		return pattern
	case strings.Contains(body, "/"):
		return enclosed // Only a delimiter gives a reason to escape the other slashes.
	}
	return "(?:" + pattern + ")|^[^/]*" + enclosed + "[^/]*$"
}
