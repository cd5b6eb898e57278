package sqltext

import (
	"regexp"
	"strconv"
	"strings"
)

// Constant conditions that every server and both models take, SELECT LAST included.
const (
	AlwaysTrue  = "(time >= 0 OR time < 0)"
	AlwaysFalse = "(time >= 0 AND time < 0)"
)

var numberForm = regexp.MustCompile(`^[-+]?(\d+(\.\d+)?|\.\d+)([eE][-+]?\d+)?$`)

// IsNumber reports whether a text can stand in SQL as a number.
func IsNumber(text string) bool { return numberForm.MatchString(text) }

// Positions lists count column numbers from first on, as GROUP BY takes them.
func Positions(first, count int) string {
	positions := make([]string, count)
	for i := range positions {
		positions[i] = strconv.Itoa(first + i)
	}
	return strings.Join(positions, ", ")
}
