package plugin

import (
	"cmp"
	"context"
	"net/http"
	"strings"
	"sync"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/sqlquery"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/sqlquery/result"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

type scriptRequest struct {
	Model      string   `json:"model"`
	Database   string   `json:"database"`
	Statements []string `json:"statements"`
	// Script is an alternative to Statements: one text, with a semicolon after each statement.
	Script *string `json:"script"`
	// IntegersAsText sends INT64 columns as text, which a browser does not round.
	IntegersAsText bool `json:"integersAsText"`
}

// statements returns what the request asks to run.
func (r scriptRequest) statements(dialect sqltext.Dialect) ([]string, error) {
	if r.Script == nil {
		return r.Statements, nil
	}
	if len(r.Statements) > 0 {
		return nil, messages.ScriptAndStatements
	}
	statements, err := sqltext.SplitScript(dialect, *r.Script)
	if err != nil {
		return nil, messages.NothingWasRun.With(err)
	}
	if len(statements) == 0 {
		return nil, messages.EmptyScript
	}
	return statements, nil
}

type scriptReply struct {
	Results []statementResult `json:"results"`
}

type statementResult struct {
	Statement string         `json:"statement"`
	Error     string         `json:"error,omitempty"`
	ErrorCode *messages.Code `json:"errorCode,omitempty"`
	Frame     *data.Frame    `json:"frame,omitempty"`
}

// statements is the one route that can write.
func (d *DataSource) statements(w http.ResponseWriter, r *http.Request) {
	switch user := backend.UserFromContext(r.Context()); {
	case user == nil || user.Role != "Admin":
		refuse(w, http.StatusForbidden, messages.OnlyAdmins)
	case d.settingsError != nil:
		refuse(w, http.StatusForbidden, d.settingsError)
	case !d.settings.AllowStatements:
		refuse(w, http.StatusForbidden, messages.StatementsOff)
	default:
		resource(d, d.runScript)(w, r)
	}
}

func (d *DataSource) runScript(ctx context.Context, request scriptRequest) (scriptReply, error) {
	var reply scriptReply
	model := cmp.Or(iotdb.Model(strings.ToLower(strings.TrimSpace(request.Model))), iotdb.Tree)
	if model != iotdb.Tree && model != iotdb.Table {
		return reply, messages.UnknownModel.With(sqltext.Excerpt(request.Model))
	}
	traits, err := d.client.Traits(ctx)
	if err != nil {
		return reply, err
	}
	dialect := traits.Dialect(model)
	statements, err := request.statements(dialect)
	if err != nil {
		return reply, err
	}
	session, err := d.client.Script(ctx, iotdb.Statement{
		Model: model, Database: cmp.Or(strings.TrimSpace(request.Database), d.settings.Database),
		Zone: d.settings.Zone.String(),
	})
	if err != nil {
		return reply, err
	}
	defer session.Close()
	// The statements stay out of the log: one may hold a password.
	backend.Logger.FromContext(ctx).Info("Running statements",
		"user", backend.UserFromContext(ctx).Login, "model", model, "count", len(statements))

	clock := frames.Clock{Tick: traits.Tick, Zone: d.settings.Zone}
	run := script{Script: session, traits: traits, dialect: dialect, clock: clock, maxValues: d.settings.MaxValues,
		integersAsText: request.IntegersAsText}
	reply.Results = make([]statementResult, len(statements))
	for i, text := range statements {
		r := &reply.Results[i]
		r.Statement = text
		if r.Frame, err = run.statement(ctx, text); err != nil {
			r.Error, r.ErrorCode = err.Error(), messages.CodeOf(err)
		}
	}
	return reply, nil
}

// script counts all of a request's results against one maxValues, since they travel in one reply.
type script struct {
	*iotdb.Script
	reading           sync.Mutex
	traits            iotdb.Traits
	dialect           sqltext.Dialect
	clock             frames.Clock
	values, maxValues int64
	integersAsText    bool
}

func (s *script) statement(ctx context.Context, text string) (*data.Frame, error) {
	sql, _, err := sqltext.Clean(s.dialect, text)
	if err != nil {
		return nil, err
	}
	if sql == "" {
		return nil, messages.EmptyStatement
	}
	var table *result.Rows
	shape := outline.Of(s.dialect, sql)
	err = s.Run(ctx, sql, func(rows *iotdb.Rows) (err error) {
		table, err = s.collect(rows, shape)
		return err
	})
	if err != nil || table == nil {
		return nil, err
	}
	if err := sqlquery.RepairLast(ctx, s, s.traits, shape, table); err != nil {
		return nil, err
	}
	return s.frame(table)
}

// Read runs the look-ups that a statement needs on the script's own session, which may be the only one.
func (s *script) Read(ctx context.Context, statement iotdb.Statement, consume func(*iotdb.Rows) error) error {
	s.reading.Lock()
	defer s.reading.Unlock()
	return s.Run(ctx, statement.SQL, consume)
}

// WithFallback never takes a risk with the script's session.
func (s *script) WithFallback(_ iotdb.Optimization, _, plain func() error) error { return plain() }

func (s *script) collect(rows *iotdb.Rows, shape outline.Outline) (*result.Rows, error) {
	table, total := result.NewRows(result.NewPlan(shape, rows.Header, nil)), s.values
	keep := func(values, text int) error {
		// Long text counts by its size, as 64 bytes a value.
		total += int64(values + text/64)
		if total > s.maxValues {
			return messages.ScriptResultsTooLarge.With(s.maxValues)
		}
		return nil
	}
	if err := rows.EachBlock(func(block *iotdb.Block) error { return table.Add(block, keep) }); err != nil {
		return nil, err
	}
	s.values = total
	return table, nil
}

func (s *script) frame(table *result.Rows) (*data.Frame, error) {
	frame := table.Table(s.clock)
	for i, field := range frame.Fields {
		if s.integersAsText && field.Values.Type == column.Int64 {
			frame.Fields[i].Values = field.Values.As(column.Text)
		}
	}
	return frame.SDK()
}
