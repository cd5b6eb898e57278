package formula

import (
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Check returns the type of the expression's values, given those of its inputs.
// column.Unknown is an input that is always null.
func (e *Expression) Check(inputs []column.Type) (column.Type, error) {
	if e.IsInput() {
		return inputs[0], nil
	}
	return check(e.root, inputs)
}

func check(node *Node, inputs []column.Type) (column.Type, error) {
	switch node.kind {
	case numberNode:
		return column.Double, nil
	case booleanNode:
		return column.Boolean, nil
	case textNode:
		return column.Text, nil
	case nameNode, aggregateNode:
		return typeInFormula(inputs[node.input]), nil
	}
	types := make([]column.Type, len(node.args))
	for i, arg := range node.args {
		var err error
		if types[i], err = check(arg, inputs); err != nil {
			return 0, err
		}
	}
	return checkCall(node, types)
}

// typeInFormula takes a TIMESTAMP for its number, and a DATE or a BLOB for its text.
func typeInFormula(t column.Type) column.Type {
	switch {
	case t == column.Boolean || t == column.Unknown:
		return t
	case t.Numeric() || t == column.Timestamp:
		return column.Double
	}
	return column.Text
}

func checkCall(node *Node, types []column.Type) (column.Type, error) {
	switch {
	case slices.Contains(comparisons, node.text) && mixes(types[0], types[1]):
		return 0, &Error{At: node.at, Reason: messages.TextComparedWithNumber}
	case slices.Contains(comparisons, node.text):
		return column.Boolean, nil
	case node.text == "if" && types[0] != column.Text:
		return oneOf(node, types[1:])
	case node.text == "coalesce":
		return oneOf(node, types)
	case node.text == "isnull":
		return column.Boolean, nil
	case node.text == "number":
	case slices.Contains(types, column.Text):
		at := node.args[slices.Index(types, column.Text)].at
		return 0, &Error{At: at, Reason: messages.TextInPlaceOfNumber}
	case node.isTest():
		return column.Boolean, nil
	}
	return column.Double, nil
}

// mixes reports whether text stands beside a number.
func mixes(a, b column.Type) bool {
	return a != column.Unknown && b != column.Unknown && (a == column.Text) != (b == column.Text)
}

// oneOf returns the type of a call that gives the value of one of some arguments.
func oneOf(node *Node, types []column.Type) (column.Type, error) {
	common := column.Unknown
	for _, t := range types {
		switch {
		case mixes(common, t) && node.text == "if":
			return 0, &Error{At: node.at, Reason: messages.MixedResultsOfIf}
		case mixes(common, t):
			return 0, &Error{At: node.at, Reason: messages.TextInPlaceOfNumber}
		case common == column.Unknown:
			common = t
		case t != column.Unknown:
			common = column.CommonType(common, t)
		}
	}
	return common, nil
}
