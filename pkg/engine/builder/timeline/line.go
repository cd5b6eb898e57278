package timeline

import (
	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// LineLimit says how much of a long line is kept. Its zero value keeps all.
type LineLimit struct {
	// Pixels, if set, holds the edges of a panel's pixels. A line of more than MaxRows keeps only a bucket for each.
	Pixels  calendar.Grid
	MaxRows int
	Options *aggregate.Options
	// Rows, if not 0, is how many of the first rows are needed, or with Latest of the last.
	Rows   int
	Latest bool
	// OnlyChanges keeps the two ends of each run of one value.
	OnlyChanges bool
}

// Line is the rows of one series, or else the buckets from which they are downsampled.
type Line struct {
	Rows    column.Points
	Buckets *aggregate.Buckets

	limit *LineLimit
	usage *limits.Usage
	// last is the value of the latest row, which lies at lastTime.
	last     column.Column
	lastTime int64
}

func (l *Line) add(rows *column.Points, from, to int) error {
	l.last.SetOrNull(0, &rows.Values, to-1)
	l.lastTime = rows.Times[to-1]
	if l.Buckets == nil && l.limit.Pixels != nil && l.Rows.Len()+to-from > l.limit.MaxRows {
		if err := l.startBuckets(); err != nil {
			return err
		}
	}
	switch {
	case l.Buckets != nil:
		l.Buckets.AddToGrid(l.limit.Pixels, rows, from, to)
		return nil
	case l.limit.OnlyChanges:
		return l.usage.Add(l.Rows.AppendRunEnds(rows, from, to))
	case l.limit.Rows > 0 && l.Rows.Len() >= l.limit.Rows && !l.limit.Latest:
		return nil
	}
	if err := l.usage.Add(to-from, rows.Values.TextSize(from, to)); err != nil {
		return err
	}
	l.Rows.Append(rows, from, to)
	// A decoded text shares the memory of its whole block.
	l.Rows.Values.CloneText(l.Rows.Len()-(to-from), l.Rows.Len())
	return l.dropEarliest()
}

// dropEarliest keeps the latest rows, once there are twice as many as are needed.
func (l *Line) dropEarliest() error {
	if l.limit.Rows == 0 || !l.limit.Latest || l.Rows.Len() < 2*l.limit.Rows {
		return nil
	}
	first := l.Rows.Len() - l.limit.Rows
	text, all := l.Rows.Values.TextSize(0, first), l.Rows
	l.Rows = column.Points{}
	l.Rows.Append(&all, first, all.Len())
	return l.usage.Add(-first, -text)
}

func (l *Line) startBuckets() (err error) {
	if err := l.usage.Add(-l.Rows.Len(), -l.Rows.Values.TextSize(0, l.Rows.Len())); err != nil {
		return err
	}
	t := l.last.Type
	if l.Buckets, err = aggregate.New(l.usage, aggregate.Downsampled(t), t, l.limit.Pixels.Len(), l.limit.Options); err != nil {
		return err
	}
	l.Buckets.AddToGrid(l.limit.Pixels, &l.Rows, 0, l.Rows.Len())
	l.Rows = column.Points{}
	return nil
}
