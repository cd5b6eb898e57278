package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/compile"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/outline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/result"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

const mixedDevices = "Several devices are mixed in one series. Select the table's tag columns too, or aggregate with GROUP BY."

// checkDevices warns of table SQL that puts several devices into one series. A rule loses notices, so there it is an error.
func (s *statement) checkDevices(ctx context.Context, plan result.Plan, series []frames.Series) error {
	if s.shape.Dialect != sqltext.Table || (s.query.Format == query.Logs && !s.query.Computes()) {
		return nil
	}
	mixed := slices.ContainsFunc(series, result.RepeatsTime)
	if !mixed && slices.ContainsFunc(series, func(one frames.Series) bool { return len(one.Times) > 1 }) {
		var err error
		if mixed, err = s.serverHasMixedDevices(ctx, plan); err != nil {
			return err
		}
	}
	if mixed && s.query.Purpose == query.Alert {
		return errors.New(mixedDevices)
	}
	if mixed {
		s.notices = append(s.notices, frames.Warning(mixedDevices))
	}
	return nil
}

// serverHasMixedDevices counts the rows of each device. Where devices have different timestamps, the result does not show them.
func (s *statement) serverHasMixedDevices(ctx context.Context, plan result.Plan) (mixed bool, err error) {
	if s.shape.Source == "" || s.shape.Grouped || slices.ContainsFunc(s.shape.Items, outline.Item.Wild) {
		return false, nil
	}
	labels, values := plan.Expressions()
	var tags []string
	for _, c := range s.columns {
		selected := func(item outline.Item) bool {
			return item.Function == "" && item.Path != nil && item.Operand(0) == c.Name
		}
		if c.Category == catalog.Tag && !slices.ContainsFunc(s.shape.Items, selected) {
			tags = append(tags, sqltext.QuoteName(c.Name))
		}
	}
	if len(tags) == 0 {
		return false, nil
	}
	var columns, groups []string
	for i, key := range slices.Concat(labels, tags) {
		columns = append(columns, compile.ComputedKey(key))
		groups = append(groups, fmt.Sprint(i+1))
	}
	for _, value := range values {
		columns = append(columns, "count("+value+")")
	}
	sql := fmt.Sprintf("SELECT %s FROM %s GROUP BY %s", strings.Join(columns, ", "), s.shape.Source, strings.Join(groups, ", "))
	err = s.reader.Stream(ctx, s.toSend(sql), func(rows *iotdb.Rows, _ *read.Tally) (err error) {
		mixed, err = read.MixesDevices(rows, len(labels), len(tags))
		return err
	})
	if kind := iotdb.KindOf(err); kind == iotdb.Rejected || kind == iotdb.Syntax {
		// The server has run the user's statement, which must not fail because it cannot run this one.
		return false, nil
	}
	return mixed, err
}
