package filter

import (
	"math"
	resyntax "regexp/syntax"
	"slices"
	"unicode"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

const (
	// maxPatternSize bounds a query's regular expressions, in characters with their
	// repeats written out. Compiling one takes about a hundred bytes for each.
	maxPatternSize = 500_000
	// usualLength stands for the length of the text that a pattern is tried on.
	usualLength = 32
	// maxAttempts bounds the ways in which the server may try a pattern on such a text. It allows five of .*
	// before other text.
	maxAttempts = 1 << 26
)

// CheckPatternSize refuses patterns that take more than one filter's share of maxPatternSize.
// It leaves a faulty pattern to the compiler, which explains it.
func CheckPatternSize(key string, patterns []string, filters int) error {
	limit, size := maxPatternSize/filters, 0
	for _, pattern := range patterns {
		if len(pattern) > 4*limit {
			size = limit + 1 // Parsing alone would take more memory than compiling a pattern at the limit.
		} else if parsed, err := resyntax.Parse(pattern, resyntax.Perl); err == nil {
			size += writtenOut(parsed)
		}
		if size > limit {
			return messages.FilterPatternTooLarge.With(key, limit)
		}
	}
	return nil
}

// writtenOut cannot overflow: the parser refuses repeats that multiply to more than 1,000.
func writtenOut(re *resyntax.Regexp) int {
	size := 0
	for _, sub := range re.Sub {
		size += writtenOut(sub)
	}
	switch re.Op {
	case resyntax.OpLiteral:
		return len(re.Rune)
	case resyntax.OpRepeat:
		return size * max(1, re.Min, re.Max)
	case resyntax.OpConcat:
		return size
	default:
		return size + 1
	}
}

// checkBacktracking refuses a pattern that would keep the server busy. Java tries
// each way in which a pattern can match, and nothing stops it at the query's timeout.
func checkBacktracking(key, pattern string) error {
	parsed, err := resyntax.Parse(pattern, resyntax.Perl)
	if err == nil && attempts(parsed, charSet{}) > maxAttempts {
		return messages.FilterPatternTooSlow.With(key)
	}
	return nil
}

// attempts estimates the ways in which a pattern can match one text. next holds the characters that can follow it.
func attempts(re *resyntax.Regexp, next charSet) float64 {
	switch re.Op {
	case resyntax.OpCapture:
		return attempts(re.Sub[0], next)
	case resyntax.OpConcat:
		ways := 1.0
		for _, sub := range slices.Backward(re.Sub) {
			ways *= attempts(sub, next)
			next = startOf(sub, next)
		}
		return ways
	case resyntax.OpAlternate:
		return attemptsOfChoice(re.Sub, next)
	case resyntax.OpQuest:
		return attemptsOfRepeat(re.Sub[0], 0, 1, next)
	case resyntax.OpStar:
		return attemptsOfRepeat(re.Sub[0], 0, -1, next)
	case resyntax.OpPlus:
		return attemptsOfRepeat(re.Sub[0], 1, -1, next)
	case resyntax.OpRepeat:
		return attemptsOfRepeat(re.Sub[0], re.Min, re.Max, next)
	default:
		return 1
	}
}

// attemptsOfChoice adds up the alternatives that can start alike. Of the others, the next character picks one.
func attemptsOfChoice(alternatives []*resyntax.Regexp, next charSet) float64 {
	var seen charSet
	ways := 0.0
	for _, alternative := range alternatives {
		start := startOf(alternative, next)
		if start.overlaps(seen) {
			ways += attempts(alternative, next)
		} else {
			ways = max(ways, attempts(alternative, next))
		}
		seen = seen.union(start)
	}
	return ways
}

// attemptsOfRepeat takes a most of -1 for no limit.
func attemptsOfRepeat(body *resyntax.Regexp, least, most int, next charSet) float64 {
	if most < 0 {
		most = least + usualLength
	}
	start, afterBody := startOf(body, charSet{}), next
	if most > 1 {
		afterBody = next.union(start)
	}
	ways := math.Pow(attempts(body, afterBody), float64(min(most, usualLength)))
	if start.overlaps(next) {
		// The next character does not tell whether to go on repeating.
		ways *= float64(min(most-least+1, usualLength))
	}
	return ways
}

// startOf returns the characters that a pattern, and what follows it, can start with.
func startOf(re *resyntax.Regexp, next charSet) (start charSet) {
	switch re.Op {
	case resyntax.OpLiteral:
		start.add(re.Rune[0], re.Rune[0])
		if re.Flags&resyntax.FoldCase != 0 {
			start.add(unicode.SimpleFold(re.Rune[0]), unicode.SimpleFold(re.Rune[0]))
			start.add(unicode.ToLower(re.Rune[0]), unicode.ToLower(re.Rune[0]))
		}
	case resyntax.OpCharClass:
		for bounds := range slices.Chunk(re.Rune, 2) {
			start.add(bounds[0], bounds[1])
		}
	case resyntax.OpAnyChar, resyntax.OpAnyCharNotNL:
		start.add(0, unicode.MaxRune)
	case resyntax.OpConcat, resyntax.OpCapture, resyntax.OpPlus:
		start = next
		for _, sub := range slices.Backward(re.Sub) {
			start = startOf(sub, start)
		}
	case resyntax.OpAlternate:
		for _, sub := range re.Sub {
			start = start.union(startOf(sub, next))
		}
	case resyntax.OpQuest, resyntax.OpStar, resyntax.OpRepeat:
		start = startOf(re.Sub[0], next)
		if re.Min == 0 {
			start = start.union(next)
		}
	default:
		start = next // An anchor takes no character.
	}
	return start
}

// charSet has a bit for each ASCII character. All others share the last 64 bits.
type charSet [3]uint64

func (s *charSet) add(low, high rune) {
	for r := low; r <= min(high, unicode.MaxASCII); r++ {
		s[r/64] |= 1 << (r % 64)
	}
	low = max(low, unicode.MaxASCII+1)
	for r := low; r <= min(high, low+63); r++ {
		s[2] |= 1 << (r % 64)
	}
}

func (s charSet) union(other charSet) charSet {
	return charSet{s[0] | other[0], s[1] | other[1], s[2] | other[2]}
}

func (s charSet) overlaps(other charSet) bool {
	return s[0]&other[0]|s[1]&other[1]|s[2]&other[2] != 0
}
