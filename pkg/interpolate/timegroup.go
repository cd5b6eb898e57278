package interpolate

import (
	"fmt"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// timeGroup writes $__timeGroup and $__timeGroupAlias.
func (s Scope) timeGroup(a atom) (string, error) {
	aliased := a.ref.name == "__timeGroupAlias"
	if s.dialect != sqltext.Table && aliased {
		return "", fmt.Errorf("%s is for the table model. In the tree model, write GROUP BY $__timeGroup.", a.ref.text)
	}
	if s.dialect != sqltext.Table {
		return s.treeTimeGroup(a)
	}
	text, err := s.dateBin(a)
	if aliased {
		text += " AS time"
	}
	return text, err
}

// dateBin takes a column and an interval.
func (s Scope) dateBin(a atom) (string, error) {
	if len(a.args) > 0 && s.isInterval(a.args[0]) {
		return "", fmt.Errorf("In the table model, %s takes the time column first, and has no sliding step. "+
			"Write it as in %[1]s(time, 5m).", a.ref.text)
	}
	step, err := s.interval(a, 1, calendar.StepOf(s.query.Interval))
	if err != nil {
		return "", err
	}
	name, err := s.timeColumn(a.args[:min(len(a.args), 1)])
	start := calendar.Clock{Step: step, Zone: s.query.Zone}.Floor(s.query.Range.From)
	return fmt.Sprintf("date_bin(%s, %s, %d)", step, name, query.Ticks(start, s.traits.Tick)), err
}

// treeTimeGroup takes an interval and a sliding step. A column before the interval is passed over.
func (s Scope) treeTimeGroup(a atom) (string, error) {
	first := 0
	if (len(a.args) == 2 && !s.isInterval(a.args[0])) || (len(a.args) == 1 && strings.EqualFold(a.args[0], "time")) {
		first = 1
	}
	width, err := s.interval(a, first, calendar.StepOf(s.query.Interval))
	if err != nil {
		return "", err
	}
	step, err := s.interval(a, first+1, width)
	if err != nil {
		return "", err
	}
	clock := calendar.Clock{Step: step, Zone: s.query.Zone}
	start, end := clock.Floor(s.query.Range.From), s.query.Range.End()
	if s.traits.DropsPartialBucket && step.Months == 0 {
		// 0.12 drops a last bucket that is not whole.
		end = start + (end-start+step.Millis-1)/step.Millis*step.Millis
	} else if s.traits.DropsPartialBucket {
		end = clock.Next(end - 1)
	}
	lengths := width.String()
	if step != width {
		lengths += ", " + step.String()
	}
	tick := s.traits.Tick
	return fmt.Sprintf("([%d, %d), %s)", query.Ticks(start, tick), query.Ticks(end, tick), lengths), nil
}

// isInterval tells an argument that is meant as a length of time from a column, which starts with no digit.
func (s Scope) isInterval(argument string) bool {
	text, err := s.Value(strings.Trim(argument, "'"))
	return err == nil && text != "" && text[0] >= '0' && text[0] <= '9'
}

// interval reads the macro's argument at an index, or gives the fallback where there is none.
func (s Scope) interval(a atom, index int, fallback calendar.Step) (calendar.Step, error) {
	if index >= len(a.args) || a.args[index] == "" {
		return fallback, nil
	}
	text, err := s.Value(strings.Trim(a.args[index], "'"))
	if err != nil {
		return fallback, err
	}
	step, err := calendar.ParseStep(text)
	if err != nil {
		return fallback, fmt.Errorf("In %s: %w.", sqltext.Excerpt(a.Text), err)
	}
	if !step.Positive() {
		return fallback, fmt.Errorf("The interval of %s must be longer than zero.", sqltext.Excerpt(a.Text))
	}
	return step, nil
}
