package held

import "github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"

// Latest is a consumer that keeps the values that are carried in, if the conditions are true of them.
type Latest struct {
	Signals []int
	// Series holds each value with the time of its point.
	Series map[SeriesKey]aggregate.Point
}

// Consume takes the next rows.
func (l *Latest) Consume(rows *Rows) error {
	if rows.Stage != Before || rows.Groups[0] == noGroup {
		return nil
	}
	l.Series = map[SeriesKey]aggregate.Point{}
	for series, signal := range l.Signals {
		if rows.has(signal, 0) {
			point := aggregate.Point{Time: rows.Since[signal], Value: rows.Values[signal].Take([]int{0})}
			l.Series[SeriesKey{rows.Groups[0], series}] = point
		}
	}
	return nil
}

// Finish does nothing.
func (l *Latest) Finish(int64) error { return nil }
