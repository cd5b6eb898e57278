package catalog

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

// fleet is a later release, whose table has a time column with a name of its own.
func fleet(request scripted.Request) scripted.Reply {
	switch sql := request.SQL; {
	case sql == "SHOW DATABASES":
		return scripted.Texts([]string{"Database"}, []string{"fleet10"}, []string{"__audit"}, []string{"information_schema"}, []string{"fleet2"})
	case strings.HasPrefix(sql, "SHOW TABLES"):
		return scripted.Texts([]string{"TableName", "TTL(ms)", "Comment", "TableType"},
			[]string{"trucks", "INF", "null", "BASE TABLE"}, []string{"pumps", "60000", "From the tree", "VIEW FROM TREE"})
	case strings.HasSuffix(sql, "DETAILS"):
		return scripted.Reply{Status: 700, Message: "mismatched input 'DETAILS'"}
	case strings.HasPrefix(sql, "DESCRIBE"):
		return scripted.Texts([]string{"ColumnName", "DataType", "Category"}, []string{"depot", "STRING", "ID"},
			[]string{"at", "TIMESTAMP", "TIME"}, []string{"model", "STRING", "ATTRIBUTE"}, []string{"photo", "OBJECT", "MEASUREMENT"})
	}
	return scripted.Reply{Columns: []scripted.Column{{Name: "depot", Type: "STRING", Values: []any{"d10", nil, "d9", "", "d9"}}}}
}

func TestTheServersOwnDatabasesAreNeitherListedNorRead(t *testing.T) {
	c, server := catalogOn(t, "", fleet)
	names, err := c.Databases(t.Context())
	require.NoError(t, err)
	assert.Equal(t, []string{"fleet2", "fleet10"}, names)

	_, err = c.Tables(t.Context(), "__audit")
	assert.ErrorIs(t, err, ErrHidden)
	_, err = c.Describe(t.Context(), "__AUDIT", "log")
	assert.ErrorIs(t, err, ErrHidden)
	assert.Empty(t, append(server.Requests("SHOW TABLES"), server.Requests("DESCRIBE")...))

	for sql, want := range map[string]error{
		`select * from __audit.log`:                                  ErrHidden,
		`select * from t where v in (select v from "__Audit"."log")`: ErrHidden,
		`select * from t where note = '__audit'`:                     nil,
		`select last__audit from t`:                                  nil,
	} {
		assert.Equal(t, want, c.RefuseHidden(t.Context(), tableStatement("fleet2", sql)), sql)
	}
}

func TestATableIsDescribedAlikeByEarlyAndLateReleases(t *testing.T) {
	c, _ := catalogOn(t, "", fleet)
	table, err := c.DescribeWithComments(t.Context(), "fleet2", `tr"ucks`)
	require.NoError(t, err)
	assert.Equal(t, []Column{
		{Name: "depot", Type: column.String, Category: Tag}, {Name: "at", Type: column.Timestamp, Category: Time},
		{Name: "model", Type: column.String, Category: Attribute}, {Name: "photo", Type: column.String, Category: Field},
	}, table.Columns)
	assert.Equal(t, `"fleet2"."tr""ucks"`, table.SQL())
	_, err = table.Find("depots")
	assert.ErrorContains(t, err, "depot, at, model, photo")

	details, err := c.TableDetails(t.Context(), "fleet2")
	require.NoError(t, err)
	assert.Equal(t, map[string]Details{"trucks": {}, "pumps": {Comment: "From the tree", TTL: 60_000, View: true}}, details)
}

func TestTheValuesOfATagComeFromTheSchemaUnlessRowsDecide(t *testing.T) {
	for want, of := range map[string]ValuesOf{
		`SHOW DEVICES FROM "fleet2"."trucks"`: {},
		`AS STRING)), 'o''b') > 0`:            {Contains: "O'B"},
		`AND (a or b) ORDER BY`:               {Condition: "a or b"},
		`"at" >= 5 AND "at" <= 9 ORDER BY`:    {Within: &query.Range{From: 5, To: 9}},
	} {
		c, server := catalogOn(t, "", fleet)
		var err error
		of.Table, err = c.Describe(t.Context(), "fleet2", "trucks")
		require.NoError(t, err)
		of.Column = "DEPOT"
		values, err := c.Values(t.Context(), of, 3)
		require.NoError(t, err)
		assert.Equal(t, List[string]{Items: []string{"", "d9", "d10"}}, values)
		assert.Len(t, server.Requests(want), 1, want)
	}
}
