package builder

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/compile"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// warnOfMixedDevices tells when splitBy puts the points of several devices into one line.
func (j *job) warnOfMixedDevices(ctx context.Context, t *table, b *batch) error {
	tags := t.ofCategory(catalog.Tag)
	lacksTag := slices.ContainsFunc(tags, func(tag catalog.Column) bool { return !slices.Contains(t.keys, tag) })
	if !lacksTag || j.preview {
		return nil
	}
	source := b.Source
	source.Keys = slices.Clone(source.Keys)
	for _, tag := range tags {
		source.Keys = append(source.Keys, sqltext.QuoteName(tag.Name))
	}
	statement := j.statement(source.Totals([]compile.Part{compile.Count}, j.span()), len(source.Keys)+len(b.Types))
	var mixed bool
	err := j.reader.Stream(ctx, statement, func(rows *iotdb.Rows, _ *read.Tally) (err error) {
		mixed, err = read.MixesDevices(rows, len(b.Keys), len(tags))
		return err
	})
	if mixed {
		j.notice(frames.Warning("A series holds the points of several devices, so its line jumps between them. " +
			"Split by more tags, or set Read to Aggregate to combine the devices."))
	}
	if failedToAggregate(err) {
		return nil
	}
	return err
}
