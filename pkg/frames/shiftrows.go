package frames

import (
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// shiftedRows decides on the rows of one frame whose time the shown period lacks.
type shiftedRows struct {
	Shift
	// read holds the rows' times as they were read, and ends those of episodes' ends.
	read, ends []int64
}

// place returns the millisecond at which such a row is shown, unless it is left out.
func (r shiftedRows) place(row int) (shown int64, stays bool) {
	t := millisOf(r.read[row])
	// A value that stands alone is one for the whole range: an age at the range's end, or what SQL gives as the last.
	if r.IsWhole || (len(r.read) == 1 && r.ends == nil && (r.IsSQL || t >= r.Read.End-1)) {
		return r.Nearest(t), true
	}
	shown, _ = r.Show(t)
	if end, _ := r.Show(r.endOf(row)); end <= shown {
		return 0, false
	}
	// The month's last day keeps a bucket within a range that ends with the month.
	if r.Buckets != nil {
		if previous, _ := r.Show(r.Buckets.Floor(t - 1)); previous < r.Nearest(t) {
			return r.Nearest(t), true
		}
	}
	return shown, true
}

// endOf returns the millisecond until which a row lasts.
func (r shiftedRows) endOf(row int) int64 {
	switch t := millisOf(r.read[row]); {
	case r.Buckets != nil:
		return r.Buckets.Next(t)
	case r.ends != nil:
		return millisOf(r.ends[row])
	case !r.Holds:
		return t
	case row+1 < len(r.read):
		return millisOf(r.read[row+1])
	default:
		return r.Read.End
	}
}

// drop takes rows out of a frame. A line of steps that loses its end gets a new one, or it would stop at its last change.
func (r shiftedRows) drop(frame *Frame, times *column.Column, dropped []int) {
	kept := column.RowsWhere(len(r.read), func(row int) bool {
		_, isDropped := slices.BinarySearch(dropped, row)
		return !isDropped
	})
	last := len(r.read) - 1
	after, _ := r.Show(millisOf(r.read[last]))
	end := nanosOf(min(after, r.Shown.End) - 1)
	needsEnd := r.Holds && len(kept) > 0 && dropped[len(dropped)-1] == last && times.Int64s[kept[len(kept)-1]] < end
	if needsEnd {
		kept = append(kept, kept[len(kept)-1])
	}
	for i := range frame.Fields {
		frame.Fields[i].Values = frame.Fields[i].Values.Take(kept)
	}
	if needsEnd {
		times.Int64s[len(kept)-1] = end
	}
}
