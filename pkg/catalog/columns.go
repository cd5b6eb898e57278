package catalog

import (
	"context"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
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
	// Comment is set by DescribeWithComments.
	Comment string
}

// Table is a table with its columns, in the table's order.
type Table struct {
	Database, Name string
	Columns        []Column
}

// Describe looks up a table's columns. An empty database is the session's.
func (c Catalog) Describe(ctx context.Context, database, name string) (Table, error) {
	return c.describe(ctx, Table{Database: database, Name: name}, "")
}

// DescribeWithComments looks up a table's columns and their comments, which the editors show.
func (c Catalog) DescribeWithComments(ctx context.Context, database, name string) (table Table, err error) {
	err = c.withDetails(func(details string) (err error) {
		table, err = c.describe(ctx, Table{Database: database, Name: name}, details)
		return err
	})
	return table, err
}

func (c Catalog) describe(ctx context.Context, table Table, details string) (Table, error) {
	statement := tableStatement(table.Database, "DESCRIBE "+table.SQL()+details)
	var err error
	table.Columns, err = collect(ctx, c.source, statement, unlimited, func(r row) (Column, bool, error) {
		dataType := typeOf(r)
		found := Column{Name: r.text("ColumnName"), Type: dataType, Category: categoryOf(r.text("Category"))}
		found.Comment = detailsOf(r).Comment
		return found, true, nil
	})
	return table, err
}

// SQL returns the table's name as it stands after FROM.
func (t Table) SQL() string {
	if t.Database == "" {
		return sqltext.QuoteName(t.Name)
	}
	return sqltext.QuoteName(t.Database) + "." + sqltext.QuoteName(t.Name)
}

// Find looks a column up as the server does, in any letter case.
func (t Table) Find(name string) (Column, error) {
	names := make([]string, len(t.Columns))
	for i, c := range t.Columns {
		if strings.EqualFold(c.Name, name) {
			return c, nil
		}
		names[i] = c.Name
	}
	return Column{}, messages.UnknownColumn.With(t.Name, sqltext.Excerpt(name), sqltext.Excerpt(strings.Join(names, ", ")))
}

// OfCategory returns the columns that have one role.
func (t Table) OfCategory(category Category) []Column {
	return slices.DeleteFunc(slices.Clone(t.Columns), func(c Column) bool { return c.Category != category })
}

// TimeSQL returns the time column as SQL. From 2.0.8 on it can have any name.
func (t Table) TimeSQL() string {
	for _, c := range t.OfCategory(Time) {
		if !strings.EqualFold(c.Name, "time") {
			return sqltext.QuoteName(c.Name)
		}
	}
	return "time"
}

// Types returns the columns' types, by their names in lower case.
func (t Table) Types() map[string]column.Type {
	types := make(map[string]column.Type, len(t.Columns))
	for _, c := range t.Columns {
		types[strings.ToLower(c.Name)] = c.Type
	}
	return types
}

// categoryOf also takes ID, the name that tags had in the first table-model builds.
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

func tableStatement(database, sql string) iotdb.Statement {
	return iotdb.Statement{SQL: sql, Model: iotdb.Table, Database: database}
}
