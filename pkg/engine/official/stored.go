package official

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// The values of sqlType.
const (
	customized = "SQL: Full Customized"
	dropDown   = "SQL: Drop-down List"
	tableModel = "SQL: Table Model"
)

// Stored is a stored query. Only the fields of its own shape are read, since
// those of the others linger in saved dashboards.
type Stored struct {
	// Tree is set for the two shapes of the tree model, and else Table.
	Tree  *Tree
	Table *Table
}

// Table is the table model's shape.
type Table struct {
	Database     string `json:"database"`
	SQL          string `json:"sql"`
	Format       string `json:"format"`
	LegendFormat string `json:"legendFormat"`
	Instant      bool   `json:"instant"`
	Range        bool   `json:"range"`
}

// Tree holds either shape of the tree model.
type Tree struct {
	customFields
	dropDownFields
	Condition string
	dropDown  bool
}

type customFields struct {
	Expression []string `json:"expression"`
	PrefixPath []string `json:"prefixPath"`
	Control    string   `json:"control"`
}

type dropDownFields struct {
	Paths        []string `json:"paths"`
	AggregateFun string   `json:"aggregateFun"`
	FillClauses  string   `json:"fillClauses"`
	GroupBy      struct {
		SamplingInterval string `json:"samplingInterval"`
		Step             string `json:"step"`
		GroupByLevel     string `json:"groupByLevel"`
	} `json:"groupBy"`
}

// Parse reads a query's JSON.
func Parse(raw json.RawMessage) (Stored, error) {
	var shape struct {
		SQLType string `json:"sqlType"`
	}
	var where struct {
		Condition string `json:"condition"`
	}
	var err error
	read := func(targets ...any) {
		for i := 0; i < len(targets) && err == nil; i++ {
			if err = json.Unmarshal(raw, targets[i]); err != nil {
				err = messages.UnreadableOfficialQuery.With(err)
			}
		}
	}
	read(&shape)
	tree := &Tree{dropDown: shape.SQLType == dropDown}
	switch shape.SQLType {
	case tableModel:
		table := &Table{}
		if read(table); table.LegendFormat == "__auto" {
			table.LegendFormat = ""
		}
		return Stored{Table: table}, err
	case dropDown:
		read(&tree.dropDownFields, &where)
	case customized, "":
		read(&tree.customFields, &where)
	default:
		return Stored{}, messages.UnknownSQLType.With(shape.SQLType, customized, dropDown, tableModel)
	}
	tree.Condition = where.Condition
	// Its editor leaves empty boxes behind.
	tree.Expression, tree.PrefixPath, tree.Paths = nonBlank(tree.Expression), nonBlank(tree.PrefixPath), nonBlank(tree.Paths)
	return Stored{Tree: tree}, err
}

func nonBlank(texts []string) []string { return slices.DeleteFunc(slices.Clone(texts), blank) }

func blank(text string) bool { return strings.TrimSpace(text) == "" }

// Unfinished reports whether the query names nothing to read yet.
func (s Stored) Unfinished() bool {
	if s.Table != nil {
		return blank(s.Table.SQL)
	}
	return len(s.Tree.Paths) == 0 && (len(s.Tree.Expression) == 0 || len(s.Tree.PrefixPath) == 0)
}

// AsTable reports whether the rows are shown as they come, and not as series.
func (t *Table) AsTable() bool { return strings.EqualFold(t.Format, "table") }
