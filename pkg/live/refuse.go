package live

import (
	"regexp"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

var timeMacro = regexp.MustCompile(`(\$\{?|\[\[)__(from|to|time|interval)`)

// Check says why a query cannot be live. The editor holds the same rules.
func Check(q query.Query) error {
	switch {
	case q.Kind != query.KindBuilder:
		return messages.LiveNeedsBuilder
	case q.Format != query.TimeSeries:
		return messages.LiveNeedsTimeSeries
	case q.Builder.Read == query.Aggregate:
		return messages.LiveAggregates
	case q.HeldOrCalculated() != nil || q.TimeShift != "":
		return messages.LiveCalculations
	case timeMacro.MatchString(q.Builder.Where):
		return messages.LiveTimeMacro
	}
	return nil
}
