package plan

import (
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/formula"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/keyboard"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

func (r planner) addWhile(h *Holding) (err error) {
	for _, stored := range r.Builder.While {
		if r.scope.KeepsEverything(stored) {
			continue
		}
		if stored.Key, err = r.signalName(stored.Key); err != nil {
			return err
		}
		condition, err := r.scope.Filter(stored)
		if err != nil {
			return err
		}
		h.Conditions, h.governing = append(h.Conditions, condition), append(h.governing, formula.Reference{Name: stored.Key})
	}
	if len(r.Builder.WhileExpressions)+len(r.Builder.ByValue) > maxFormulas {
		return messages.TooManyFormulas.With(maxFormulas)
	}
	for _, text := range r.Builder.WhileExpressions {
		test, err := r.parse(query.Formula{Name: text, Expression: text})
		if err != nil {
			return err
		}
		if err := h.govern(test); err != nil {
			return err
		}
		h.Tests = append(h.Tests, test)
	}
	return nil
}

// govern takes note of the signals of an expression in While or Split by value.
func (h *Holding) govern(f *Formula) error {
	for _, input := range f.Parsed.Inputs {
		if input.Argument != nil {
			return f.FaultAt(input.At, messages.AggregateInCondition.With(input.Name))
		}
		h.governing, h.uses = append(h.governing, input.Reference), append(h.uses, Use{input, f})
	}
	return nil
}

// addSplit takes a text for an expression only if it is no signal's name.
func (r planner) addSplit(h *Holding, text string) error {
	name, err := r.signalName(text)
	if name == "" || err != nil {
		return err
	}
	split := Split{Label: name, Name: name}
	expression, fault := r.parse(query.Formula{Name: text, Expression: text})
	var isExpression bool
	switch {
	case r.isPath(text):
		// A * in a path is a wildcard, and a - may be part of a name.
		isExpression = fault == nil && expression.Parsed.Name() == "" && strings.ContainsAny(keyboard.Plain(text), " <>=+/")
	case fault != nil:
		isExpression = strings.ContainsAny(keyboard.Plain(text), "()<>=+*/")
	default:
		isExpression = expression.Parsed.Name() == ""
	}
	if isExpression && !r.isPath(text) {
		isName, err := r.facts.IsSignal(name)
		if isExpression = !isName; err != nil {
			return err
		}
	}
	switch {
	case !isExpression:
		h.governing = append(h.governing, formula.Reference{Name: name})
	case fault != nil:
		return fault
	default:
		split.Name, split.Expression = "", expression
		err = h.govern(expression)
	}
	h.Splits = append(h.Splits, split)
	return err
}
