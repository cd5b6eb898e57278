package held

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
)

// Line collects the points and gaps of one series. If it has pixels and more than maxPoints, it keeps
// only the first, lowest, highest and last point of each pixel, and its first and last gap.
type Line struct {
	// Totals covers the points that are not kept too.
	Totals frames.Totals

	account   Account
	pixels    []int64
	maxPoints int

	all, kept pointList
	count     int
	// last is the latest point, at lastTime. It is null after a gap.
	last     column.Column
	lastTime int64

	// pixelEnd, slotTimes and slots describe the pixel in hand.
	pixelEnd  int64
	slotTimes [slotCount]int64
	slots     column.Column
}

// What a pixel keeps. Text has no lowest and highest, and keeps its first two changes in their place.
const (
	firstSlot = iota
	lowSlot
	highSlot
	lastSlot
	firstGapSlot
	lastGapSlot
	slotCount
)

type pointList struct {
	times  []int64
	values column.Column
}

func (l *pointList) append(t int64, values *column.Column, row int) {
	l.times = append(l.times, t)
	if values.IsNull(row) {
		l.values.AppendNull()
		return
	}
	l.values.Append(values, row, row+1)
	if n := len(l.values.Strings); n > 0 {
		// A decoded text shares the memory of its whole block.
		l.values.Strings[n-1] = strings.Clone(l.values.Strings[n-1])
	}
}

func newLine(t column.Type, pixels []int64, maxPoints int, account Account) *Line {
	l := &Line{account: account, pixels: pixels, maxPoints: maxPoints, last: column.Nulls(t, 1), pixelEnd: math.MinInt64}
	l.all.values.Type, l.kept.values.Type, l.slots = t, t, column.Nulls(t, slotCount)
	l.slotTimes = [slotCount]int64{never, never, never, never, never, never}
	return l
}

func (l *Line) isOpen() bool { return l != nil && !l.last.IsNull(0) && !l.last.IsNaN(0) }

// addGap ends the line at t, if it has one to end. The line may be nil.
func (l *Line) addGap(t int64) {
	if l.isOpen() {
		l.last.Nulls[0] = true
		l.keep(t, &l.last, 0)
	}
}

func (l *Line) add(t int64, values *column.Column, row int) error {
	before := len(l.all.times) + len(l.kept.times)
	l.Totals.Add(values, row)
	l.keep(t, values, row)
	copyCell(&l.last, 0, values, row)
	if grown := len(l.all.times) + len(l.kept.times) - before; grown > 0 {
		return l.account(grown, values.TextSize(row, row+1))
	}
	return nil
}

func (l *Line) keep(t int64, values *column.Column, row int) {
	l.count++
	l.lastTime = t
	if !l.IsDownsampled() {
		l.all.append(t, values, row)
	}
	if l.pixels == nil {
		return
	}
	if t >= l.pixelEnd {
		l.closePixel()
		l.pixelEnd = never
		if next := calendar.Grid(l.pixels).Find(t) + 1; next < len(l.pixels) {
			l.pixelEnd = l.pixels[next]
		}
	}
	if values.IsNull(row) || values.IsNaN(row) {
		l.offerGap(t)
	} else {
		l.offerPoint(t, values, row)
	}
}

func (l *Line) offerGap(t int64) {
	l.slotTimes[firstGapSlot], l.slotTimes[lastGapSlot] = min(l.slotTimes[firstGapSlot], t), t
}

func (l *Line) offerPoint(t int64, values *column.Column, row int) {
	isEmpty := func(slot int) bool { return l.slotTimes[slot] == never }
	set := func(slot int) {
		l.slotTimes[slot] = t
		l.slots.Set(slot, values, row)
	}
	switch {
	case isEmpty(firstSlot):
		set(firstSlot)
		if values.Type.Countable() {
			set(lowSlot)
			set(highSlot)
		}
	case values.Type.Countable():
		if number := values.Number(row); number < l.slots.Number(lowSlot) {
			set(lowSlot)
		} else if number > l.slots.Number(highSlot) {
			set(highSlot)
		}
	case l.slots.Same(lastSlot, values, row):
	case isEmpty(lowSlot):
		set(lowSlot)
	case isEmpty(highSlot):
		set(highSlot)
	}
	set(lastSlot)
}

func (l *Line) closePixel() {
	slots := column.AllRows(slotCount)
	slices.SortFunc(slots, func(a, b int) int { return cmp.Compare(l.slotTimes[a], l.slotTimes[b]) })
	previous := int64(never)
	for _, slot := range slots {
		if t := l.slotTimes[slot]; t != never && t != previous {
			l.kept.append(t, &l.slots, slot)
			previous = t
		}
		l.slotTimes[slot] = never
	}
}

// IsDownsampled reports whether Points leaves some out.
func (l *Line) IsDownsampled() bool { return l.pixels != nil && l.count > l.maxPoints }

// Points returns the series. No more may be added.
func (l *Line) Points() (times []int64, values column.Column) {
	if !l.IsDownsampled() {
		return l.all.times, l.all.values
	}
	l.closePixel()
	return l.kept.times, l.kept.values
}
