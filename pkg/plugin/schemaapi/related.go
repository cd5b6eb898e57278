package schemaapi

import (
	"context"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// mostComparedTables bounds the tables that one request describes, since a database may have a table for each device.
const mostComparedTables = 50

// relatedTable is a table whose devices can be the partners of another's.
type relatedTable struct {
	Name string `json:"name"`
	// Tags are those that both tables have, in which partners agree.
	Tags   []string      `json:"tags"`
	Fields []tableColumn `json:"fields"`
	// ownTags counts its other tags. With one, a device may have several partners.
	ownTags int
}

// related lists the tables of the same database that share a tag with one, or that have no tag and so only one device.
// Those that can give a device only one partner come first.
func (c call) related(ctx context.Context) (none page[relatedTable], err error) {
	own, err := c.describe(ctx)
	if err != nil {
		return none, err
	}
	names, err := c.catalog.Tables(ctx, own.Database)
	if err != nil {
		return none, err
	}
	names = slices.DeleteFunc(names, func(name string) bool { return strings.EqualFold(name, own.Name) })
	// Where not all can be compared, l7_plc is the likeliest partner of l7_meter.
	slices.SortStableFunc(names, func(a, b string) int { return sharedStart(b, own.Name) - sharedStart(a, own.Name) })
	compared := names[:min(len(names), mostComparedTables)]
	tables, err := limits.ParallelMap(ctx, compared, func(ctx context.Context, name string) (relatedTable, error) {
		other, err := c.catalog.Describe(ctx, own.Database, name)
		if kind := iotdb.KindOf(err); kind == iotdb.Rejected || kind == iotdb.Permission {
			// It has just been dropped, or is not for this user.
			return relatedTable{}, nil
		}
		return relationOf(own, other), err
	})
	tables = slices.DeleteFunc(tables, func(one relatedTable) bool {
		return len(one.Fields) == 0 || len(one.Tags) == 0 && one.ownTags > 0
	})
	slices.SortStableFunc(tables, func(a, b relatedTable) int { return min(a.ownTags, 1) - min(b.ownTags, 1) })
	return page[relatedTable]{Items: tables, Partial: len(compared) < len(names)}, err
}

func sharedStart(a, b string) (length int) {
	for length < min(len(a), len(b)) && a[length] == b[length] {
		length++
	}
	return length
}

func relationOf(own, other catalog.Table) relatedTable {
	related := relatedTable{Name: other.Name, Tags: []string{}}
	for _, tag := range other.OfCategory(catalog.Tag) {
		if found, err := own.Find(tag.Name); err == nil && found.Category == catalog.Tag {
			related.Tags = append(related.Tags, tag.Name)
		} else {
			related.ownTags++
		}
	}
	for _, field := range other.OfCategory(catalog.Field) {
		related.Fields = append(related.Fields, tableColumnOf(field))
	}
	return related
}
