package live

import (
	"errors"
	"regexp"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

var timeMacro = regexp.MustCompile(`(\$\{?|\[\[)__(from|to|time|interval)`)

// Check says why a query cannot be live. The editor holds the same rules.
func Check(q query.Query) error {
	switch {
	case q.Kind != query.KindBuilder:
		return errors.New("Only builder queries can be live: the rows of a SQL statement may change as new points arrive.")
	case q.Format != query.TimeSeries:
		return errors.New("Only the time series format can be live.")
	case q.Builder.Read == query.Aggregate:
		return errors.New("Aggregates cannot be live, because a bucket changes while it fills. Use the dashboard refresh.")
	case q.HeldOrCalculated() != "" || q.TimeShift != "":
		return errors.New("Held values and calculations cannot be live, because a late point of one signal changes " +
			"what was drawn of another. Use the dashboard refresh.")
	case timeMacro.MatchString(q.Builder.Where):
		return errors.New("A condition with a time macro cannot be live, because viewers with other ranges share the " +
			"stream.")
	}
	return nil
}
