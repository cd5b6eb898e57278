package query

import "github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"

// Kind says which package answers a query.
type Kind int

// The kinds.
const (
	KindBuilder Kind = iota
	KindSQL
	// KindLookup is a variable that is picked from the schema.
	KindLookup
	// KindOfficial and KindOfficialVariable were stored by the official plugin.
	KindOfficial
	KindOfficialVariable
)

// Unfinished reports whether the query names nothing to read yet.
func (q Query) Unfinished() bool {
	switch {
	case q.Kind == KindSQL:
		return q.SQL == ""
	case q.Kind != KindBuilder:
		return false
	case q.Model == iotdb.Table:
		return q.Builder.Table == "" || len(q.Builder.Columns) == 0
	default:
		return len(q.Builder.Series) == 0
	}
}
