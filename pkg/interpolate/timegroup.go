package interpolate

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// maxStretches bounds the statements of one query. It is enough for two centuries of days.
const maxStretches = 1000

var rangeLength = regexp.MustCompile(`^\$(__range|\{__range\}|\{__range_s\}s|\{__range_ms\}ms)$`)

// IsRangeLength reports whether an interval is the length of the range. It then means one bucket: on the clock,
// buckets of that length would cut the range in two.
func IsRangeLength(interval string) bool { return rangeLength.MatchString(interval) }

// InStretch returns the scope in which $__timeGroup gives only one run of equal buckets, from Uses.Stretches. Without
// it, the macro stands for all runs in the table model, and for the first in the tree model.
func (s Scope) InStretch(stretch calendar.Stretch) Scope {
	s.stretch = &stretch
	return s
}

// timeGroup writes $__timeGroup and $__timeGroupAlias.
func (s Scope) timeGroup(a atom, uses *Uses) (string, error) {
	aliased := a.ref.name == "__timeGroupAlias"
	if s.dialect != sqltext.Table && aliased {
		return "", messages.MacroForTableModel.With(a.ref.text)
	}
	if s.dialect != sqltext.Table {
		return s.treeTimeGroup(a, uses)
	}
	text, err := s.tableTimeGroup(a, uses)
	if aliased {
		text += " AS time"
	}
	return text, err
}

// tableTimeGroup takes a column and an interval.
func (s Scope) tableTimeGroup(a atom, uses *Uses) (string, error) {
	if len(a.args) > 0 && s.isInterval(a.args[0]) {
		return "", messages.TableTimeGroupArguments.With(a.ref.text)
	}
	stretches, err := s.stretches(a, 1)
	if err != nil {
		return "", err
	}
	name, isDate, err := s.timeColumn(a.args[:min(len(a.args), 1)], uses)
	if isDate {
		name = "CAST(" + name + " AS TIMESTAMP)"
	}
	dateBin := func(one calendar.Stretch) string {
		return fmt.Sprintf("date_bin(%s, %s, %d)", one.Step, name, query.Ticks(one.Start, s.traits.Tick))
	}
	if len(stretches) == 1 {
		return dateBin(stretches[0]), err
	}
	text := "CASE"
	for _, one := range stretches[:len(stretches)-1] {
		text += fmt.Sprintf(" WHEN %s < %d THEN %s", name, query.Ticks(one.End, s.traits.Tick), dateBin(one))
	}
	text += " ELSE " + dateBin(stretches[len(stretches)-1]) + " END"
	uses.Stretches = stretches
	if bucket := (Bucket{SQL: text, Column: name}); !slices.Contains(uses.Buckets, bucket) {
		uses.Buckets = append(uses.Buckets, bucket)
	}
	if s.stretch != nil {
		return dateBin(*s.stretch), err
	}
	return text, err
}

// treeTimeGroup takes an interval and a sliding step. A column before the interval is passed over.
func (s Scope) treeTimeGroup(a atom, uses *Uses) (string, error) {
	first := 0
	if (len(a.args) == 2 && !s.isInterval(a.args[0])) || (len(a.args) == 1 && strings.EqualFold(a.args[0], "time")) {
		first = 1
	}
	stretches, err := s.stretches(a, first)
	if err != nil {
		return "", err
	}
	if len(stretches) > 1 {
		uses.Stretches = stretches
	}
	one, end := stretches[0], s.query.Range.End()
	if s.stretch != nil {
		one = *s.stretch
	}
	if s.traits.DropsPartialBucket {
		// 0.12 drops a last bucket that is not whole.
		end = stretches[len(stretches)-1].End
	}
	// The stretch's last sliding windows reach into the next.
	end = min(end, one.End+max(0, one.Width.Nominal()-one.Step.Nominal()))
	lengths := one.Width.String()
	if one.Step != one.Width {
		lengths += ", " + one.Step.String()
	}
	tick := s.traits.Tick
	return fmt.Sprintf("([%d, %d), %s)", query.Ticks(one.Start, tick), query.Ticks(end, tick), lengths), nil
}

// stretches lays out the buckets of a macro whose interval, and then its sliding step, are the arguments from an
// index on. The server's buckets all have one length, so a change of the clock ends a stretch.
func (s Scope) stretches(a atom, index int) ([]calendar.Stretch, error) {
	from, end := s.query.Range.From, s.query.Range.End()
	if len(a.args) == index+1 && IsRangeLength(strings.Trim(a.args[index], "'")) {
		length := calendar.Step{Millis: end - from}
		return []calendar.Stretch{{Start: from, End: end, Step: length, Width: length}}, nil
	}
	width, err := s.interval(a, index, calendar.StepOf(s.query.Interval))
	if err != nil {
		return nil, err
	}
	step, err := s.interval(a, index+1, width)
	if err != nil {
		return nil, err
	}
	clock := calendar.Clock{Step: step, Zone: s.query.Zone}
	if step.Months > 0 && !s.traits.MonthsIgnoreZone {
		return []calendar.Stretch{{Start: clock.Floor(from), End: clock.Next(end - 1), Step: step, Width: width}}, nil
	}
	all := clock.Stretches(width, from, end, maxStretches)
	if len(all) > maxStretches {
		return nil, messages.BucketsChangeTooOften.With(sqltext.Excerpt(a.Text))
	}
	if s.dialect != sqltext.Table {
		return all, nil
	}
	// A table's rows outside the range get buckets too, and those have the usual length.
	if last := all[len(all)-1]; last.Step != step {
		all = append(all, calendar.Stretch{Start: last.End, End: last.End, Step: step, Width: step})
	}
	if first := all[0]; first.Step != step {
		all = slices.Insert(all, 0, calendar.Stretch{Start: first.Start, End: first.Start, Step: step, Width: step})
	}
	return all, nil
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
		return fallback, messages.InMacro.With(sqltext.Excerpt(a.Text), err)
	}
	if !step.Positive() {
		return fallback, messages.EmptyMacroInterval.With(sqltext.Excerpt(a.Text))
	}
	return step, nil
}
