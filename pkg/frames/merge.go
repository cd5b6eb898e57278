package frames

import (
	"container/heap"
	"context"
)

// mergeCells returns the cells of all series in the order of their rows. Each series is in order of time already, so
// they need no sort. devices holds the number of each one's device.
func mergeCells(ctx context.Context, series []Series, devices []int32, paging Paging) ([]cell, error) {
	const cellsPerCheck = 1 << 14
	next, values := &nextCells{paging: paging}, 0
	for i := range series {
		if rows := series[i].Values.Len(); rows > 0 {
			next.cells = append(next.cells, cell{device: devices[i], series: int32(i)}.first(&series[i], paging))
			values += rows
		}
	}
	heap.Init(next)
	cells := make([]cell, values)
	for i := range cells {
		if i%cellsPerCheck == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		cells[i] = next.cells[0]
		if !next.cells[0].advance(&series[cells[i].series], paging) {
			heap.Pop(next)
		} else if next.Len() > 1 {
			heap.Fix(next, 0)
		}
	}
	return cells, nil
}

// first returns the cell at which a series begins.
func (c cell) first(s *Series, paging Paging) cell {
	switch {
	case s.Times == nil:
	case paging.Descending:
		c.moveToTimeOf(s.Times, len(s.Times)-1)
	default:
		c.time = s.Times[0]
	}
	return c
}

// advance moves to the series' next cell, if it has one. The rows of one time go forward in either order.
func (c *cell) advance(s *Series, paging Paging) bool {
	next := int(c.row) + 1
	switch {
	case s.Times == nil:
		c.row++
		return next < s.Values.Len()
	case next < len(s.Times) && s.Times[next] == c.time:
		c.row, c.repeat = c.row+1, c.repeat+1
		return true
	case paging.Descending:
		next = int(c.row-c.repeat) - 1
	}
	if next < 0 || next == len(s.Times) {
		return false
	}
	c.moveToTimeOf(s.Times, next)
	return true
}

// moveToTimeOf moves to the first row that has the time of the given one.
func (c *cell) moveToTimeOf(times []int64, row int) {
	for row > 0 && times[row-1] == times[row] {
		row--
	}
	c.time, c.row, c.repeat = times[row], int32(row), 0
}

// nextCells is a heap of the next cell of each series.
type nextCells struct {
	paging Paging
	cells  []cell
}

func (n *nextCells) Len() int           { return len(n.cells) }
func (n *nextCells) Less(i, j int) bool { return n.paging.compareRows(n.cells[i], n.cells[j]) < 0 }
func (n *nextCells) Swap(i, j int)      { n.cells[i], n.cells[j] = n.cells[j], n.cells[i] }
func (n *nextCells) Push(c any)         { n.cells = append(n.cells, c.(cell)) }

// Pop returns nothing, since the merge has read the cell already.
func (n *nextCells) Pop() any {
	n.cells = n.cells[:len(n.cells)-1]
	return nil
}
