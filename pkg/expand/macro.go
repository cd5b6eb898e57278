package expand

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/buckets"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// activeFor is how far back the official plugin's $__activeFrom lies.
const activeFor = 5 * time.Minute

// macroArguments holds the most arguments that each macro takes.
var macroArguments = map[string]int{
	"__timeFilter": 1, "__timeFrom": 0, "__timeTo": 0, "__timeGroup": 2, "__adHocFilters": 0,
	// The official plugin's, which a converted query may hold too.
	"__evaluationTime": 0, "__activeFrom": 0,
}

// timeMacros holds the macros that $__from and $__to stand for in the official plugin's shapes.
var timeMacros = map[string]string{"__from": "__timeFrom", "__to": "__timeTo"}

func isMacro(name string) bool {
	_, ok := macroArguments[name]
	return ok
}

// macro returns the text of the macro between two atoms, and notes what it uses.
func (s Scope) macro(as atoms, i int, uses *Uses) (string, error) {
	a := as[i]
	if most, ok := macroArguments[a.ref.name]; ok && len(a.args) > most {
		return "", fmt.Errorf("%s has too many arguments: it takes %d at most.", sqltext.Excerpt(a.Text), most)
	}
	first, last := s.query.Range.First(s.traits.Tick), s.query.Range.Last(s.traits.Tick)
	name := a.ref.name
	if s.official && a.ref.format == "" {
		name = cmp.Or(timeMacros[name], name)
	}
	switch name {
	case "__timeFilter":
		uses.Range = true
		column, err := s.timeColumn(a.args)
		return fmt.Sprintf("(%s >= %d AND %s <= %d)", column, first, column, last), err
	case "__timeFrom":
		uses.Range = true
		return itoa(first), nil
	case "__timeTo", "__evaluationTime":
		uses.Range = true
		if includesEnd(as, i) {
			return itoa(last), nil
		}
		return itoa(query.Ticks(s.query.Range.To, s.traits.Tick)), nil
	case "__activeFrom":
		return itoa(s.ticks(time.Now().Add(-activeFor))), nil
	case "__timeGroup":
		uses.Range = uses.Range || s.dialect != sqltext.Table
		return s.timeGroup(a)
	case "__adHocFilters":
		uses.Filters = true
		return s.adHocCondition()
	}
	uses.Range = uses.Range || name == "__from" || name == "__to"
	text, err := s.joined(a.ref)
	if iso, ok := strings.CutSuffix(text, "Z"); ok && a.ref.builtIn() {
		text = iso + "+00:00" // IoTDB's date literals have no Z.
	}
	return text, err
}

// includesEnd reports whether the range's end at as[i] is an inclusive bound, as in
// time <= end. That takes the last tick of the millisecond; any other use takes its
// first, so that a server counting in µs gives the buckets of one counting in ms.
func includesEnd(as atoms, i int) bool {
	before, after := as.code(i-1, -1), as.code(i+1, 1)
	if before.Is("=") {
		return as.code(indexOf(as, before, i)-1, -1).Is("<")
	}
	return before.Is(">") || after.Is("]") || (after.Is(">") && as.code(indexOf(as, after, i)+1, 1).Is("=")) ||
		(before.Is("and") && !after.Is(comparisons...) && !after.Is(arithmetic...))
}

// indexOf finds an atom that lies near as[near].
func indexOf(as atoms, a atom, near int) int {
	for as[near].Start > a.Start {
		near--
	}
	for as[near].Start < a.Start {
		near++
	}
	return near
}

func (s Scope) timeColumn(args []string) (string, error) {
	if len(args) == 0 {
		return "time", nil
	}
	if strings.Contains(args[0], "__time") {
		return "", fmt.Errorf("%s is not a column. Name the time column, as in $__timeFilter(time).", sqltext.Excerpt(args[0]))
	}
	texts, err := s.expand(args[0], "by")
	if err != nil {
		return "", err
	}
	return texts[0].SQL, nil
}

func (s Scope) timeGroup(a atom) (string, error) {
	column, step := a.args[:min(len(a.args), 1)], buckets.StepOf(s.query.Interval)
	interval := ""
	if len(a.args) == 2 {
		interval = a.args[1]
	} else if len(a.args) == 1 && s.dialect != sqltext.Table && !strings.EqualFold(a.args[0], "time") {
		interval = a.args[0]
	}
	if interval != "" {
		text, err := s.Value(strings.Trim(interval, "'"))
		if err != nil {
			return "", err
		}
		if step, err = buckets.ParseStep(text); err != nil {
			return "", fmt.Errorf("In %s: %w.", sqltext.Excerpt(a.Text), err)
		}
		if !step.Positive() {
			return "", fmt.Errorf("The interval of %s must be longer than zero.", sqltext.Excerpt(a.Text))
		}
	}
	clock := buckets.Clock{Step: step, Zone: s.query.Zone}
	start, end := clock.Floor(s.query.Range.From), s.query.Range.End()
	if s.dialect == sqltext.Table {
		name, err := s.timeColumn(column)
		return fmt.Sprintf("date_bin(%s, %s, %d)", step, name, query.Ticks(start, s.traits.Tick)), err
	}
	if s.traits.PrefixPaths && step.Months == 0 {
		// 0.12 drops a last bucket that is not whole.
		end = start + (end-start+step.Millis-1)/step.Millis*step.Millis
	} else if s.traits.PrefixPaths {
		end = clock.Next(end - 1)
	}
	return fmt.Sprintf("([%d, %d), %s)", query.Ticks(start, s.traits.Tick), query.Ticks(end, s.traits.Tick), step), nil
}
