package official

import (
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/sqlquery/result"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Variable is a variable's query, which the official plugin stores as one string.
type Variable struct {
	Model         iotdb.Model
	Database, SQL string
}

// parseVariable reads tree SQL, or table:<database>:<SQL>.
func parseVariable(text string) (Variable, error) {
	rest, isTable := strings.CutPrefix(strings.TrimSpace(text), "table:")
	if !isTable {
		return Variable{Model: iotdb.Tree, SQL: text}, nil
	}
	// The database may be a variable with a format, as in ${db:raw}.
	pieces := interpolate.SplitOutside(rest, ':')
	if len(pieces) < 2 {
		return Variable{}, messages.BadTableVariable
	}
	return Variable{Model: iotdb.Table, Database: strings.TrimSpace(pieces[0]), SQL: rest[len(pieces[0])+1:]}, nil
}

// TakesPath reports whether the statement is a SHOW or COUNT of the tree model, where variables stand in a path.
func (v Variable) TakesPath() bool {
	words := strings.Fields(strings.ToLower(v.SQL))
	return v.Model == iotdb.Tree && len(words) > 0 && (words[0] == "show" || words[0] == "count")
}

// Values returns a variable's choices: every row of the first value column.
func Values(rows *result.Rows) *frames.Frame {
	values := column.Column{Type: column.Text}
	first := max(0, slices.IndexFunc(rows.Types, func(t column.Type) bool { return t != column.Timestamp }))
	children := len(rows.Names) > 0 && strings.EqualFold(strings.ReplaceAll(rows.Names[0], " ", ""), "childpaths")
	for row := 0; row < rows.Len && len(rows.Names) > 0; row++ {
		if rows.Columns[first].IsNull(row) {
			continue
		}
		text := rows.Columns[first].Text(row)
		if children {
			// The node keeps its backticks, since it may be put in as raw text.
			nodes := interpolate.SplitOutside(text, '.')
			text = nodes[len(nodes)-1]
		}
		values.Strings = append(values.Strings, text)
	}
	return &frames.Frame{Fields: []frames.Field{{Name: "__value", Values: values}}}
}
