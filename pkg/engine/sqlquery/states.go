package sqlquery

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// checkStates refuses to mark the states of SQL that picks points by their values. A region lasts until the next
// point that differs, so without the other points, all faults would run together.
func (s *Statement) checkStates(ctx context.Context) error {
	tested := outline.Tested(s.Outline.Dialect, s.texts[0].SQL)
	if s.Outline.Dialect == sqltext.Table && len(tested) > 0 {
		if err := s.describe(ctx); err != nil {
			return err
		}
		// A tag picks whole devices, and a time picks a range.
		tested = slices.DeleteFunc(tested, func(name string) bool {
			c, err := s.tables.Find(name)
			return err != nil || c.Category != catalog.Field || c.Type == column.Timestamp || c.Type == column.Date
		})
	}
	if len(tested) == 0 {
		return nil
	}
	return messages.ConditionHidesStates.With(tested[0])
}
