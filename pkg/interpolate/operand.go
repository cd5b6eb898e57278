package interpolate

import (
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// operand describes what stands to the right of a comparison. The zero value is for any other place.
type operand struct {
	// subject is the last atom of the left side.
	subject atom
	// single is set after an operator that takes one value, and listed for an item of IN (…).
	single, listed bool
}

// operandsOf finds the operands of a text, by the offsets at which they start.
func operandsOf(as atoms) map[int]operand {
	if !slices.ContainsFunc(as, func(a atom) bool { return a.class != plain || a.Kind == sqltext.String }) {
		return nil
	}
	code := as.withoutBlanks()
	operands := map[int]operand{}
	// open has an entry for each open parenthesis, which is the zero value unless it opens IN (…).
	var open []operand
	for i, a := range code {
		previous := code.at(i - 1)
		switch {
		case previous.Is("=") && code.at(i-2).Is("level") && code.at(i-3).Is("by", ","):
			// The tree model's GROUP BY LEVEL = 1, 2 is no comparison.
		case previous.Is("=", "<", ">", "like", "regexp", "contains", "between"):
			operands[a.Start] = operand{subject: subjectBefore(code, i-1), single: true}
		case previous.Is("and") && code.at(i-3).Is("between"):
			operands[a.Start] = operand{subject: subjectBefore(code, i-3), single: true}
		case previous.Is("(", ",") && len(open) > 0 && open[len(open)-1].listed:
			operands[a.Start] = open[len(open)-1]
		}
		switch {
		case a.Is("(") && previous.Is("in"):
			open = append(open, operand{subject: subjectBefore(code, i-1), listed: true})
		case a.Is("(", "["):
			open = append(open, operand{})
		case a.Is(")", "]") && len(open) > 0:
			open = open[:len(open)-1]
		}
	}
	return operands
}

// subjectBefore returns the atom before the operator that ends at code[i].
func subjectBefore(code atoms, i int) atom {
	if code.at(i-1).Is("<", ">", "!", "not") {
		return code.at(i - 2)
	}
	return code.at(i - 1)
}

// check refuses a variable that has no single value after an operator that takes one.
func (o operand) check(p part) error {
	switch {
	case !o.single || len(p.options) == 1:
		return nil
	case len(p.options) == 0:
		return WithoutValue(p.text)
	}
	return messages.SeveralValuesInComparison.With(sqltext.Excerpt(p.text))
}

func (s Scope) checkOperand(r reference, o operand) error {
	p, err := s.varying(r)
	if err != nil {
		return err
	}
	return o.check(p)
}

// comparedType returns the type of the table's column that the operand is compared with, or else Unknown.
// It notes in uses that the result depends on the table's columns.
func (s Scope) comparedType(o operand, uses *Uses) column.Type {
	if s.dialect != sqltext.Table || (o.subject.Kind != sqltext.Word && o.subject.Kind != sqltext.QuotedName) {
		return column.Unknown
	}
	uses.Columns = true
	name := o.subject.Text
	if o.subject.call == nil {
		name = o.subject.Name()
	}
	if o.subject.class == varies {
		name, _ = s.Value(name) // The subject's own slot reports a fault.
	}
	if t, known := s.columns[strings.ToLower(name)]; known {
		return t
	}
	return column.Unknown
}

// typedLiteral writes a value for the types whose text the server would not take for the value that it came from.
func (s Scope) typedLiteral(text string, t column.Type) (string, bool) {
	if t != column.Float && t != column.Date && t != column.Blob {
		return "", false
	}
	return filter.Literal(s.dialect, text, t)
}
