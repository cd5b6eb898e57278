package catalog

import (
	"cmp"
	"context"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Details is what later releases tell of a device or a table, beside its name.
type Details struct {
	Template string `json:"template,omitempty"`
	Comment  string `json:"comment,omitempty"`
	// TTL is in milliseconds, and 0 if points are kept for ever.
	TTL int64 `json:"ttl,omitempty"`
	// View says that a table is a view of tree data.
	View bool `json:"view,omitempty"`
}

func detailsOf(r row) Details {
	optional := func(name string) string {
		if text := r.text(name); text != "null" {
			return text
		}
		return ""
	}
	// A TTL of INF is no number.
	ttl, _ := strconv.ParseInt(cmp.Or(r.text("TTL(ms)"), r.text("TTL")), 10, 64)
	return Details{
		Template: optional("Template"), Comment: optional("Comment"), TTL: ttl,
		View: strings.Contains(r.text("TableType"), "VIEW"),
	}
}

// typeOf reads the type of a series or a column. An OBJECT arrives as a text that gives its size.
func typeOf(r row) column.Type {
	t, _ := column.ParseType(r.text("DataType"))
	if t == column.Object {
		return column.String
	}
	return t
}

// TableDetails returns the details of a database's tables, by name.
func (c Catalog) TableDetails(ctx context.Context, database string) (map[string]Details, error) {
	tables := map[string]Details{}
	err := c.withDetails(func(details string) error {
		statement := tableStatement(database, "SHOW TABLES"+details+" FROM "+sqltext.QuoteName(database))
		_, err := collect(ctx, c.source, statement, unlimited, func(r row) (none struct{}, keep bool, err error) {
			tables[r.at(0)] = detailsOf(r)
			return none, false, nil
		})
		return err
	})
	return tables, err
}

// withDetails calls list with the keyword DETAILS, and without it if the server refuses that.
func (c Catalog) withDetails(list func(details string) error) error {
	return c.source.WithFallback(iotdb.Optimization{Form: "DETAILS"},
		func() error { return list(" DETAILS") }, func() error { return list("") })
}
