package rig

import (
	"slices"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/require"
)

// TableView is a frame as rows. A value has its field's own type, and null is nil.
type TableView struct {
	Columns []string
	Rows    [][]any
}

// Table is the one frame of a successful answer. Times are time.Time in UTC.
func Table(t testing.TB, response backend.DataResponse) TableView {
	t.Helper()
	require.NoError(t, response.Error)
	require.Len(t, response.Frames, 1, "frames in the answer")
	return Rows(response.Frames[0])
}

// Rows is any frame as a table.
func Rows(frame *data.Frame) TableView {
	var table TableView
	for c, field := range frame.Fields {
		table.Columns = append(table.Columns, field.Name)
		for r, value := range values(field) {
			if c == 0 {
				table.Rows = append(table.Rows, make([]any, len(frame.Fields)))
			}
			if at, ok := value.(time.Time); ok {
				value = at.UTC()
			}
			table.Rows[r][c] = value
		}
	}
	return table
}

// Column is the values under a name, or nil if there is no such column.
func (v TableView) Column(name string) []any {
	c := slices.Index(v.Columns, name)
	if c < 0 {
		return nil
	}
	column := make([]any, len(v.Rows))
	for r, row := range v.Rows {
		column[r] = row[c]
	}
	return column
}

// Notices is the text of every notice on an answer's frames.
func Notices(response backend.DataResponse) []string {
	var texts []string
	for _, frame := range response.Frames {
		if frame.Meta != nil {
			for _, notice := range frame.Meta.Notices {
				texts = append(texts, notice.Text)
			}
		}
	}
	return texts
}

// Executed is the SQL that an answer says it ran.
func Executed(response backend.DataResponse) string {
	for _, frame := range response.Frames {
		if frame.Meta != nil && frame.Meta.ExecutedQueryString != "" {
			return frame.Meta.ExecutedQueryString
		}
	}
	return ""
}
