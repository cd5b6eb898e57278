package sqlquery

import (
	"fmt"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/sqlquery/result"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// stretches describes a statement that runs in parts: once for each run of buckets of equal length.
type stretches struct {
	all  []calendar.Stretch
	tail outline.Tail
	// fillFor is in ticks.
	fillFor int64
}

// splitByStretch gives the statement a text for each stretch, if the buckets of $__timeGroup differ in length.
// A query of a table that cannot be split keeps one expression for all of them, on which the server is slower.
func (s *Statement) splitByStretch() error {
	whole := s.texts[0]
	if whole.Stretches == nil || len(s.texts) > 1 {
		return nil
	}
	tail, joinable := s.Outline.Tail()
	isTable := s.query.Model == iotdb.Table
	if isTable && (!joinable || len(whole.Buckets) > 1 || !s.Outline.GroupsOnceBy(whole.Buckets[0].SQL)) {
		// Grouped by a CASE, max is null on IoTDB 2.0.1 where no value is above 0.
		return s.editTexts(func(shape outline.Outline) ([]sqltext.Edit, error) { return shape.MaxAsMaxBy(), nil })
	}
	if !joinable {
		return messages.UnevenBuckets
	}
	s.stretches = &stretches{all: whole.Stretches, tail: tail}
	if tail.FillFor != "" {
		length, err := calendar.ParseStep(tail.FillFor)
		if err != nil {
			return messages.InField.With("FILL", err)
		}
		s.stretches.fillFor = query.Ticks(length.Nominal(), s.Clock.Tick)
	}
	s.texts = nil
	for i := range whole.Stretches {
		text, err := s.stretchText(whole, i)
		if err != nil {
			return err
		}
		s.texts = append(s.texts, text)
	}
	return nil
}

func (s *Statement) stretchText(whole interpolate.Text, i int) (interpolate.Text, error) {
	texts, shape, err := s.expand(s.scope.InStretch(whole.Stretches[i]))
	if err != nil {
		return whole, err
	}
	tail, _ := shape.Tail()
	var bounds []sqltext.Edit
	if s.query.Model == iotdb.Table {
		bounds, _ = shape.Restrict(func(outline.Table) string { return s.stretchCondition(whole.Buckets[0].Column, i) })
	}
	return s.scope.Edited(texts[0], slices.Concat(bounds, tail.Removal))
}

// stretchCondition gives each row of a table to one stretch. The first and the last take those outside the range.
func (s *Statement) stretchCondition(column string, i int) string {
	one := s.stretches.all[i]
	from := fmt.Sprintf("%s >= %d", column, query.Ticks(one.Start, s.Clock.Tick))
	until := fmt.Sprintf("%s < %d", column, query.Ticks(one.End, s.Clock.Tick))
	switch {
	case i == 0 && column == "time":
		return until
	case i == 0:
		return fmt.Sprintf("(%s OR %s IS NULL)", until, column)
	case i == len(s.stretches.all)-1:
		return from
	}
	return from + " AND " + until
}

// join returns the rows of a statement's texts as one result.
func (s *Statement) join(parts []fetched) (*result.Rows, error) {
	rows := parts[0].rows
	for i, part := range parts {
		if s.stretches != nil {
			// Sliding windows that start after a stretch are the next one's.
			part.rows.KeepBefore(query.Ticks(s.stretches.all[i].End, s.Clock.Tick))
		}
		if i > 0 {
			if err := rows.Append(part.rows); err != nil {
				return nil, err
			}
		}
	}
	if s.stretches != nil && !rows.ApplyTail(s.stretches.tail, s.stretches.fillFor) {
		return nil, messages.UnevenBuckets
	}
	return rows, nil
}
