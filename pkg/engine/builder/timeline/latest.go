package timeline

import "github.com/native-iotdb/native-iotdb-datasource/pkg/column"

// Latest is a consumer that keeps the values that hold at the end.
type Latest struct {
	signals []int
	// Points holds each signal's value with the time of its point. It has no rows where none holds.
	Points []column.Points
	Group  Group
}

// NewLatest returns a consumer for some signals.
func NewLatest(signals []int) *Latest {
	return &Latest{signals: signals, Points: make([]column.Points, len(signals))}
}

// Consume takes the next chunk.
func (l *Latest) Consume(chunk *Chunk) error {
	for i, signal := range l.signals {
		track := &chunk.Tracks[signal]
		if last := track.Len() - 1; last >= 0 {
			if l.Points[i] = (column.Points{}); track.Values.Has(last) {
				l.Points[i].AppendRow(track.Times[last], &track.Values, last)
			}
		}
	}
	l.Group = chunk.Group
	return nil
}
