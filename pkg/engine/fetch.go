package engine

import (
	"context"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/expand"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/result"
)

// fetched is one text's result: rows, or else series.
type fetched struct {
	rows     *result.Rows
	splitter *result.Splitter
	ignored  []string
}

// fetch runs the statement. With split, values that have times go straight into
// series as they arrive; any other result comes back as rows.
func (s *statement) fetch(ctx context.Context, split bool) (*result.Rows, *result.Splitter, error) {
	var fields map[string]bool
	if split {
		var err error
		if fields, err = s.fields(ctx); err != nil {
			return nil, nil, err
		}
	}
	parts, err := read.Together(ctx, s.texts, func(ctx context.Context, text expand.Text) (fetched, error) {
		return s.fetchOne(ctx, text, fields, split && len(s.texts) == 1)
	})
	if err != nil {
		return nil, nil, err
	}
	reason := "the query has no such label or tag, or combines its series"
	if s.query.Model == iotdb.Table {
		reason = "the result has no such tag column. To filter by any column of the table, add AND $__adHocFilters"
	}
	s.ignore(parts[0].ignored, reason)
	for _, part := range parts[1:] {
		if err := parts[0].rows.Append(part.rows); err != nil {
			return nil, nil, err
		}
	}
	if parts[0].rows != nil && parts[0].rows.Garbled() {
		s.notices = append(s.notices, frames.Warning("The server garbles BLOB values in SELECT LAST. Read them with last_value instead."))
	}
	return parts[0].rows, parts[0].splitter, nil
}

func (s *statement) fetchOne(ctx context.Context, text expand.Text, fields map[string]bool, split bool) (fetched, error) {
	var got fetched
	err := s.reader.Stream(ctx, s.toSend(text.SQL), func(rows *iotdb.Rows, tally *read.Tally) error {
		if err := read.CheckSeries(len(rows.Names)); err != nil {
			return err
		}
		sieve := result.NewSieve(result.NewPlan(s.shape, rows.Header, fields), s.filters)
		got = fetched{ignored: sieve.Ignored}
		var add func(*iotdb.Block, result.Keep) error
		if split && sieve.Timed() && sieve.Valued() {
			got.splitter = result.NewSplitter(sieve.Plan)
			add = got.splitter.Add
		} else {
			got.rows = result.NewRows(sieve.Plan)
			add = got.rows.Add
		}
		err := read.EachBlock(rows, func(block *iotdb.Block) error { return add(sieve.Pass(block), tally.Keep) })
		if read.Postponed(err) {
			got = fetched{}
		}
		return err
	})
	if iotdb.KindOf(err) == iotdb.Syntax || iotdb.KindOf(err) == iotdb.Rejected {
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

func (s *statement) toSend(sql string) iotdb.Statement {
	statement := iotdb.Statement{SQL: sql, Model: s.query.Model, Zone: s.query.Zone.String()}
	if s.query.Model == iotdb.Table {
		statement.Database = s.query.Database
	}
	return statement
}
