package query

import (
	"cmp"
	"encoding/json"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Lookup is a variable's list from the schema. It also reads the query's model
// and database, and the builder's table, filters and condition.
type Lookup struct {
	Kind LookupKind
	// Path is a pattern in the tree model: the parent of the nodes, or else the devices.
	Path string
	// Tag is the tag whose values to list.
	Tag string
	// Contains keeps the entries that hold this text, in any letter case.
	Contains string
	// InRange keeps only what has a point in the time range.
	InRange bool
}

// LookupKind is what a look-up lists.
type LookupKind string

// The kinds. Both models have tag values.
const (
	Nodes        LookupKind = "nodes"
	Devices      LookupKind = "devices"
	Measurements LookupKind = "measurements"
	TagValues    LookupKind = "tagValues"
	Databases    LookupKind = "databases"
	Tables       LookupKind = "tables"
	Columns      LookupKind = "columns"
)

func (q *Query) setLookup(s *stored) {
	inner := &stored{}
	if json.Unmarshal(s.fields["lookup"], &inner.fields) != nil {
		s.fail("lookup", messages.ALookupObject)
	}
	q.Lookup = &Lookup{
		Kind:     LookupKind(inner.text("kind")),
		Path:     inner.text("path"),
		Tag:      inner.text("tag"),
		Contains: inner.text("contains"),
		InRange:  inner.flag("inRange"),
	}
	s.err = cmp.Or(s.err, inner.err)
	q.setStored(s)
	q.Kind, q.SQL, q.Builder = KindLookup, "", builder(s, q.Format)
	q.Purpose, q.SkipCache = Variable, true
}
