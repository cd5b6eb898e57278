package filter

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// integerBounds holds the lowest and highest value of each type of whole numbers.
var integerBounds = map[column.Type][2]int64{
	column.Int32: {math.MinInt32, math.MaxInt32},
	column.Int64: {math.MinInt64, math.MaxInt64},
}

// exceedsDouble reports whether a literal is a whole number that a double cannot tell from its neighbours.
func exceedsDouble(literal string, t column.Type) bool {
	whole, err := strconv.ParseInt(literal, 10, 64)
	return err == nil && (t == column.Int64 || t == column.Timestamp) && (whole >= 1<<53 || whole <= -1<<53)
}

// integerComparison says the same with literals that fit the column. The server
// refuses 1.5 beside a whole number, and wraps 3000000000 around beside an INT32.
func integerComparison(operator string, literals []string, bounds [2]int64) (string, []string) {
	highest := []string{fmt.Sprint(bounds[1])}
	constant := func(holds bool) (string, []string) {
		if holds {
			return "<=", highest
		}
		return ">", highest
	}
	var fitting []string
	for _, literal := range literals {
		value, _, err := big.ParseFloat(literal, 10, 256, big.ToNearestEven)
		if err != nil {
			return operator, literals // An exponent of ten digits is the server's to refuse.
		}
		below := value.Cmp(new(big.Float).SetInt64(bounds[0])) < 0
		above := value.Cmp(new(big.Float).SetInt64(bounds[1])) > 0
		whole, _ := value.Int64()
		switch {
		case value.IsInt() && !below && !above:
			fitting = append(fitting, fmt.Sprint(whole))
		case !strings.ContainsAny(operator, "<>"):
		case below || above:
			return constant(above == strings.HasPrefix(operator, "<"))
		default:
			if value.Sign() < 0 {
				whole--
			}
			if strings.HasPrefix(operator, "<") {
				return "<=", []string{fmt.Sprint(whole)}
			}
			return ">", []string{fmt.Sprint(whole)}
		}
	}
	if len(fitting) == 0 {
		return constant(strings.HasPrefix(operator, "!"))
	}
	return operator, fitting
}
