package sqlquery

import (
	"context"
	"errors"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/sqlquery/result"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// fetched is one text's result: rows, or else series.
type fetched struct {
	rows     *result.Rows
	splitter *result.Splitter
	filtered result.Outcome
	// sql is what was sent.
	sql string
}

// fetch runs the statement. With split, values that have times go straight into
// series as they arrive; any other result comes back as rows.
func (s *Statement) fetch(ctx context.Context, split bool) (*result.Rows, *result.Splitter, error) {
	if s.readsNothing {
		return result.NewRows(s.plan(iotdb.Header{}, nil)), nil, nil
	}
	var fields map[string]bool
	if split {
		var err error
		if fields, err = s.fields(ctx); err != nil {
			return nil, nil, err
		}
	}
	parts, err := limits.ParallelMap(ctx, s.texts, func(ctx context.Context, text interpolate.Text) (fetched, error) {
		return s.fetchOne(ctx, text, fields, split && len(s.texts) == 1)
	})
	if err != nil {
		return nil, nil, err
	}
	if err := s.checkFilters(parts[0].filtered); err != nil {
		return nil, nil, err
	}
	for i, part := range parts {
		s.texts[i].SQL = part.sql
	}
	if parts[0].splitter != nil {
		return nil, parts[0].splitter, nil
	}
	rows, err := s.join(parts)
	if err != nil {
		return nil, nil, err
	}
	return rows, nil, RepairLast(ctx, s.reader.Client, s.reader.Traits, s.Outline, rows)
}

// Rows runs the statement, and returns its result as the server sent it.
func (s *Statement) Rows(ctx context.Context) (*result.Rows, error) {
	rows, _, err := s.fetch(ctx, false)
	return rows, err
}

func (s *Statement) fetchOne(
	ctx context.Context, text interpolate.Text, fields map[string]bool, split bool,
) (fetched, error) {
	var got fetched
	sql, listed, err := s.withoutHidden(ctx, text.SQL)
	if err != nil {
		return got, err
	}
	onlyChanges := s.query.Kind == query.KindSQL && s.query.NeedsOnlyChanges()
	consume := func(rows *iotdb.Rows, usage *limits.Usage) error {
		if err := limits.CheckSeries(len(rows.Names)); err != nil {
			return err
		}
		labelFilter := result.NewLabelFilter(s.plan(rows.Header, fields), s.filters)
		got = fetched{filtered: labelFilter.Outcome}
		var add func(*iotdb.Block, result.Account) error
		if split && labelFilter.HasTimes() && labelFilter.HasValues() {
			got.splitter = result.NewSplitter(labelFilter.Plan)
			got.splitter.OnlyChanges, add = onlyChanges, got.splitter.Add
		} else {
			got.rows = result.NewRows(labelFilter.Plan)
			add = got.rows.Add
		}
		err := listed.eachBlock(rows, func(block *iotdb.Block) error { return add(labelFilter.Apply(block), usage.Add) })
		if limits.IsWaitingForMemory(err) || errors.Is(err, result.ErrUnordered) {
			got = fetched{}
			usage.Release()
		}
		return err
	}
	if err = s.reader.Stream(ctx, s.statementFor(sql), consume); errors.Is(err, result.ErrUnordered) {
		onlyChanges = false
		err = s.reader.Stream(ctx, s.statementFor(sql), consume)
	}
	got.sql = sql
	if iotdb.IsRefusal(err) {
		err = text.Locate(err)
	}
	switch {
	case err != nil:
		return got, err
	case got.splitter != nil:
		return got, got.splitter.CheckGroups()
	default:
		return got, got.rows.CheckGroups()
	}
}

// plan leaves times as numbers for a rule, which takes nothing else, and where the official plugin did.
func (s *Statement) plan(header iotdb.Header, fields map[string]bool) result.Plan {
	plan := result.NewPlan(s.Outline, header, fields).WithClock(s.Clock)
	if s.query.Kind != query.KindSQL || s.query.NeedsNumericSeries() {
		return plan
	}
	return plan.WithTimeValues()
}

func (s *Statement) statementFor(sql string) iotdb.Statement {
	statement := iotdb.Statement{SQL: sql, Model: s.query.Model, Zone: s.query.Zone.String()}
	if s.query.Model == iotdb.Table {
		statement.Database = s.query.Database
	}
	return statement
}
