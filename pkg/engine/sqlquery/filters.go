package sqlquery

import (
	"context"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/sqlquery/result"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// applyFilters puts the dashboard's filters into the statement, as far as its result could not be filtered exactly.
// It leaves the others in s.filters.
func (s *Statement) applyFilters(ctx context.Context) error {
	stored := s.query.AdHocFilters
	if len(stored) == 0 {
		return nil
	}
	if s.query.Model == iotdb.Table && s.Outline.Select {
		var err error
		if stored, err = s.filterTables(); err != nil {
			return err
		}
	}
	filters, err := s.scope.Filters(stored)
	if err != nil {
		return err
	}
	for _, f := range filters {
		s.filters = append(s.filters, result.Filter{Filter: f})
	}
	if s.query.Model == iotdb.Table || !s.Outline.Select {
		return nil
	}
	if err := s.findTags(ctx); err != nil {
		return err
	}
	return s.narrowSeries(ctx)
}

// filterTables gives each table the filters on its columns, unless $__adHocFilters has placed them. It returns the
// filters on other keys, which the result may still have as aliases.
func (s *Statement) filterTables() (others []query.Filter, err error) {
	var keys []string
	for _, f := range s.query.AdHocFilters {
		if _, err := s.tables.Find(f.Key); err != nil {
			others = append(others, f)
		} else {
			keys = append(keys, f.Key)
		}
	}
	if s.texts[0].Filters || len(keys) == 0 {
		return others, nil
	}
	conditions := map[outline.Table]string{}
	for name, table := range s.described {
		if conditions[name], err = s.scope.WithColumns(table.Types()).AdHocCondition(); err != nil {
			return nil, err
		}
	}
	err = s.editTexts(func(shape outline.Outline) ([]sqltext.Edit, error) {
		edits, ok := shape.Restrict(func(table outline.Table) string { return conditions[table] })
		if !ok {
			return nil, messages.FilterHasNoPlace.With(keys[0])
		}
		return edits, nil
	})
	s.Outline.Source = outline.Of(sqltext.Table, s.texts[0].SQL).Source
	return others, err
}

// checkFilters refuses the filters that would give a wrong result, and tells of those that do not concern the query.
func (s *Statement) checkFilters(outcome result.Outcome) error {
	switch {
	case len(outcome.Combined) > 0:
		return messages.FilterSplitsCombined.With(outcome.Combined[0])
	case len(outcome.Applied) > 0 && s.Outline.Limited && s.stretches == nil:
		return messages.FilterAfterLimit.With(outcome.Applied[0])
	case len(outcome.Ignored) > 0:
		reason := messages.NoSuchLabel
		if s.query.Model == iotdb.Table {
			reason = messages.NoSuchTableColumn
		}
		s.AddNotice(frames.Info(messages.FilterIgnored.With(strings.Join(outcome.Ignored, ", "), reason)))
	}
	return nil
}
