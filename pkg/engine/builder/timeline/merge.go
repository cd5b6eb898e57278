package timeline

import (
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// merge lays some signals side by side, with each one's held value at every time at which any has a row.
type merge struct {
	signals []int
	// held is each signal's value at the end of the last chunk.
	held []column.Column
}

func newMerge(spec *Spec, signals []int) merge {
	m := merge{signals: signals}
	for _, signal := range signals {
		m.held = append(m.held, column.Nulls(spec.TypeOf(signal), 1))
	}
	return m
}

// rows returns the merged rows of a chunk. implied is as in Track.
func (m *merge) rows(tracks []Track) (times []int64, values []column.Column, implied []bool) {
	hasImplied := false
	for _, signal := range m.signals {
		times = column.Union(times, tracks[signal].Times)
		hasImplied = hasImplied || tracks[signal].Implied != nil
	}
	if hasImplied {
		implied = slices.Repeat([]bool{true}, len(times))
	}
	values = make([]column.Column, len(m.signals))
	for i, signal := range m.signals {
		track := &tracks[signal]
		if values[i] = track.Values; track.Len() != len(times) || hasImplied {
			values[i] = heldAt(track, &m.held[i], times, implied)
		}
		if last := track.Len() - 1; last >= 0 {
			m.held[i].SetOrNull(0, &track.Values, last)
		}
	}
	return times, values, implied
}

// heldAt returns a track's value at each time, and clears implied at the times of its points.
func heldAt(track *Track, before *column.Column, times []int64, implied []bool) column.Column {
	rows, row := make([]int, len(times)), -1
	for i, t := range times {
		if row+1 < track.Len() && track.Times[row+1] == t {
			if row++; implied != nil && track.IsPoint(row) {
				implied[i] = false
			}
		}
		rows[i] = row
	}
	track.Values.Type = before.Type
	values := track.Values.Take(rows)
	for i := 0; i < len(rows) && rows[i] < 0 && !before.IsNull(0); i++ {
		values.Set(i, before, 0)
	}
	return values
}
