package builder

import (
	"errors"
	"fmt"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// maxSignals bounds the signals that one query's conditions and formulas may name.
const maxSignals = 100

// options is what a query says of held values and formulas, with its variables put in.
type options struct {
	conditions []filter.Filter
	byValue    string
	// holdFor is in ticks, and 0 for no limit.
	holdFor  int64
	formulas formulas
	// aggregatesInFormulas says that the formulas work on aggregates, and not on held values.
	aggregatesInFormulas bool
	// signals holds each name that the above use, once.
	signals []string
}

func (o *options) hasConditions() bool { return len(o.conditions) > 0 || o.byValue != "" }

// mergesSignals reports whether the result depends on other signals than each series itself.
func (o *options) mergesSignals() bool { return o.hasConditions() || len(o.formulas.all) > 0 }

func parseOptions(r *request) (o *options, err error) {
	if err := checkCombination(r.Builder); err != nil {
		return nil, err
	}
	o = &options{}
	for _, stored := range r.Builder.While {
		if r.scope.KeepsEverything(stored) {
			continue
		}
		if stored.Key, err = r.signalName(stored.Key); err != nil {
			return nil, err
		}
		condition, err := r.scope.Filter(stored)
		if err != nil {
			return nil, err
		}
		o.conditions, o.signals = append(o.conditions, condition), append(o.signals, stored.Key)
	}
	if o.byValue, err = r.signalName(r.Builder.ByValue); err != nil {
		return nil, err
	}
	if o.byValue != "" {
		o.signals = append(o.signals, o.byValue)
	}
	if o.holdFor, err = parseLength(r, "Hold for", r.Builder.HoldFor); err != nil {
		return nil, err
	}
	aggregates := r.Builder.Read == query.Aggregate || r.Builder.Read == query.Episodes
	if o.formulas, err = parseFormulas(r, aggregates); err != nil {
		return nil, err
	}
	o.aggregatesInFormulas = aggregates && len(o.formulas.all) > 0
	o.signals = column.Distinct(append(o.signals, o.formulas.signals...))
	if len(o.signals) > maxSignals {
		return nil, fmt.Errorf("The query names more than %d signals, which is the limit. Split it into several.", maxSignals)
	}
	return o, nil
}

// signalName puts in the variables of a name. Those of a path are put in when it is looked up.
func (r *request) signalName(text string) (string, error) {
	if r.resolver.IsPath(text) {
		return text, nil
	}
	return r.scope.Value(text)
}

// checkCombination refuses the choices that have no meaning together.
func checkCombination(b query.Builder) error {
	isAggregate := b.Read == query.Aggregate
	switch {
	case b.Combine != "" && !isAggregate && b.Read != query.Latest && b.Read != query.Sampled:
		return errors.New("Devices have their points at different times, so Combine needs Aggregate, Latest or Sampled. " +
			"Choose one of them under Read.")
	case b.Window != "" && !isAggregate:
		return errors.New("A moving window needs buckets. Set Read to Aggregate, or remove the window.")
	case b.Cumulative && !isAggregate:
		return errors.New("A running total needs buckets. Set Read to Aggregate, or remove the running total.")
	case b.Cumulative && b.Window != "":
		return errors.New("A running total of moving windows would count each point several times. Remove one of the two.")
	case b.Read == query.Episodes && len(b.While) == 0 && b.ByValue == "":
		return errors.New("An episode is a stretch in which While is true, or a signal keeps its value. " +
			"Add a While condition, or choose Split by value.")
	}
	return nil
}
