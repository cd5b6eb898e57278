package catalog

import (
	"context"
	"math"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Category is the role of a table's column.
type Category string

// The categories.
const (
	Time      Category = "time"
	Tag       Category = "tag"
	Attribute Category = "attribute"
	Field     Category = "field"
)

// Column is one column of a table.
type Column struct {
	Name     string
	Type     column.Type
	Category Category
}

// Describe returns a table's columns in the table's order.
func Describe(ctx context.Context, source Source, database, table string) ([]Column, error) {
	statement := tableStatement(database, "DESCRIBE "+tableName(database, table))
	return collect(ctx, source, statement, math.MaxInt, func(r row) (Column, bool, error) {
		dataType, _ := column.ParseType(r.text("DataType"))
		return Column{Name: r.text("ColumnName"), Type: dataType, Category: categoryOf(r.text("Category"))}, true, nil
	})
}

// TimeSQL returns a table's time column as SQL. From 2.0.8 on it can have any name.
func TimeSQL(columns []Column) string {
	for _, c := range columns {
		if c.Category == Time && !strings.EqualFold(c.Name, "time") {
			return sqltext.QuoteName(c.Name)
		}
	}
	return "time"
}

// categoryOf also takes ID, the name that tags had in the first table-model builds.
// Types returns the columns' types, by their names in lower case.
func Types(columns []Column) map[string]column.Type {
	types := make(map[string]column.Type, len(columns))
	for _, c := range columns {
		types[strings.ToLower(c.Name)] = c.Type
	}
	return types
}

func categoryOf(name string) Category {
	switch strings.ToUpper(name) {
	case "TIME":
		return Time
	case "TAG", "ID":
		return Tag
	case "ATTRIBUTE":
		return Attribute
	default:
		return Field
	}
}

func tableName(database, table string) string {
	if database == "" {
		return sqltext.QuoteName(table)
	}
	return sqltext.QuoteName(database) + "." + sqltext.QuoteName(table)
}

func tableStatement(database, sql string) iotdb.Statement {
	return iotdb.Statement{SQL: sql, Model: iotdb.Table, Database: database}
}
