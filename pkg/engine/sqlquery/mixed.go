package sqlquery

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/mixed"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/sqlquery/result"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// checkDevices warns of table SQL that puts several devices into one series. A rule loses notices, so there it is
// an error.
func (s *Statement) checkDevices(ctx context.Context, plan result.Plan, series []frames.Series) error {
	if s.Outline.Dialect != sqltext.Table || (s.query.Format == query.Logs && !s.query.NeedsNumericSeries()) {
		return nil
	}
	isMixed := slices.ContainsFunc(series, result.RepeatsTime)
	if !isMixed && slices.ContainsFunc(series, func(one frames.Series) bool { return len(one.Times) > 1 }) {
		var err error
		if isMixed, err = s.serverHasMixedDevices(ctx, plan); err != nil {
			return err
		}
	}
	if isMixed && s.query.Purpose == query.Alert {
		return messages.MixedDevices
	}
	if isMixed {
		s.AddNotice(frames.Warning(messages.MixedDevices))
	}
	return nil
}

// serverHasMixedDevices counts the rows of each device. Where devices have different timestamps, the result does
// not show them.
func (s *Statement) serverHasMixedDevices(ctx context.Context, plan result.Plan) (isMixed bool, err error) {
	if s.Outline.Source == "" || s.Outline.Grouped || slices.ContainsFunc(s.Outline.Items, outline.Item.Wild) {
		return false, nil
	}
	labels, values := plan.Expressions()
	var tags []string
	for _, c := range s.tables.Columns {
		selected := func(item outline.Item) bool {
			return item.Function == "" && item.Path != nil && item.Operand(0) == c.Name
		}
		if c.Category == catalog.Tag && !slices.ContainsFunc(s.Outline.Items, selected) {
			tags = append(tags, sqltext.QuoteName(c.Name))
		}
	}
	if len(tags) == 0 {
		return false, nil
	}
	var columns, groups []string
	for i, key := range slices.Concat(labels, tags) {
		columns = append(columns, iotdb.ComputedKey(key))
		groups = append(groups, fmt.Sprint(i+1))
	}
	for _, value := range values {
		columns = append(columns, "count("+value+")")
	}
	sql := fmt.Sprintf("SELECT %s FROM %s GROUP BY %s", strings.Join(columns, ", "), s.Outline.Source,
		strings.Join(groups, ", "))
	err = s.reader.Stream(ctx, s.statementFor(sql), func(rows *iotdb.Rows, _ *limits.Usage) (err error) {
		isMixed, err = mixed.Detect(rows, len(labels), len(tags))
		return err
	})
	if iotdb.IsRefusal(err) {
		// The server has run the user's statement, which must not fail because it cannot run this one.
		return false, nil
	}
	return isMixed, err
}
