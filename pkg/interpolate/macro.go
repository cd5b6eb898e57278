package interpolate

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// activeFor is how far back the official plugin's $__activeFrom lies.
const activeFor = 5 * time.Minute

// macroArguments holds the most arguments that each macro takes.
var macroArguments = map[string]int{
	"__timeFilter": 1, "__timeFrom": 0, "__timeTo": 0, "__timeGroup": 2, "__timeGroupAlias": 2, "__adHocFilters": 0,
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
		return "", messages.TooManyMacroArguments.With(sqltext.Excerpt(a.Text), most)
	}
	span, tick := s.query.Range, s.traits.Tick
	name := a.ref.name
	if s.official && a.ref.format == "" {
		name = cmp.Or(timeMacros[name], name)
	}
	switch name {
	case "__timeFilter":
		uses.Range = true
		return s.timeFilter(a, uses)
	case "__timeFrom":
		uses.Range = true
		return itoa(s.shifted(span.From, tick, a.shifts)), nil
	case "__timeTo", "__evaluationTime":
		uses.Range = true
		end := s.shifted(span.To, tick, a.shifts)
		if includesEnd(as, i) {
			end = clampedSum(end, int64(time.Millisecond/tick)-1)
		}
		return itoa(end), nil
	case "__activeFrom":
		return itoa(s.shifted(time.Now().Add(-activeFor).UnixMilli(), tick, a.shifts)), nil
	case "__timeGroup", "__timeGroupAlias":
		uses.Range = uses.Range || s.dialect != sqltext.Table
		return s.timeGroup(a, uses)
	case "__adHocFilters":
		uses.Filters = true
		return s.adHocMacro()
	}
	uses.Range = uses.Range || name == "__from" || name == "__to"
	switch {
	case name == "__from" && a.shifts != nil:
		return itoa(s.shifted(span.From, time.Millisecond, a.shifts)), nil
	case name == "__to" && a.shifts != nil:
		return itoa(s.shifted(span.To, time.Millisecond, a.shifts)), nil
	}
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

// timeFilter keeps each DATE whose day the range touches.
func (s Scope) timeFilter(a atom, uses *Uses) (string, error) {
	name, isDate, err := s.timeColumn(a.args, uses)
	span := s.query.Range
	first, last := itoa(span.First(s.traits.Tick)), itoa(span.Last(s.traits.Tick))
	if isDate {
		day := func(millis int64) string {
			return "CAST('" + time.UnixMilli(millis).In(s.query.Zone).Format(time.DateOnly) + "' AS DATE)"
		}
		first, last = day(span.From), day(span.To)
	}
	return fmt.Sprintf("(%s >= %s AND %[1]s <= %[3]s)", name, first, last), err
}

// timeColumn expands a macro's column. It notes in uses if the column may be a DATE.
func (s Scope) timeColumn(args []string, uses *Uses) (sql string, isDate bool, err error) {
	if len(args) == 0 {
		return "time", false, nil
	}
	if strings.Contains(args[0], "__time") {
		return "", false, messages.MacroNeedsColumn.With(sqltext.Excerpt(args[0]))
	}
	texts, err := s.expand(args[0], "by")
	if err != nil {
		return "", false, err
	}
	sql = texts[0].SQL
	if e := outline.Parse(s.dialect, sql); s.dialect == sqltext.Table && e.Function == "" && e.Operand(0) != "time" {
		uses.Columns, isDate = true, s.columns[e.Operand(0)] == column.Date
	}
	return sql, isDate, nil
}
