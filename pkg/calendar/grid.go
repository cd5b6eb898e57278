package calendar

import "sort"

// Grid holds the edges of neighbouring buckets: bucket i is [g[i], g[i+1]).
type Grid []int64

// Estimate returns about how many buckets Grid would give, without making them.
func (c Clock) Estimate(from, end int64) int64 {
	return (end-from)/c.Step.Nominal() + 1
}

// Grid returns the buckets that touch [from, end).
func (c Clock) Grid(from, end int64) Grid {
	grid := append(make(Grid, 0, c.Estimate(from, end)+2), c.Floor(from))
	for edge := grid[0]; edge < end; {
		edge = c.Next(edge)
		grid = append(grid, edge)
	}
	return grid
}

// Len returns the number of buckets.
func (g Grid) Len() int { return len(g) - 1 }

// Find returns the bucket that holds t: -1 before the grid, Len() after it.
func (g Grid) Find(t int64) int {
	return sort.Search(len(g), func(i int) bool { return g[i] > t }) - 1
}

// Run is the buckets [From, To) of a grid.
type Run struct{ From, To int }

// Len returns the number of buckets.
func (r Run) Len() int { return max(0, r.To-r.From) }

// Within returns the buckets that are in both runs.
func (r Run) Within(other Run) Run { return Run{max(r.From, other.From), min(r.To, other.To)} }

// Split cuts the run into at most n runs of about equal length.
func (r Run) Split(n int) []Run {
	n = min(n, r.Len())
	parts := make([]Run, n)
	for i := range parts {
		parts[i] = Run{r.From + r.Len()*i/n, r.From + r.Len()*(i+1)/n}
	}
	return parts
}

// UniformRuns cuts a run wherever the length of the buckets changes.
func (g Grid) UniformRuns(r Run) []Run {
	var runs []Run
	for i := r.From; i < r.To; i++ {
		if i > r.From && g[i+1]-g[i] == g[i]-g[i-1] {
			runs[len(runs)-1].To++
		} else {
			runs = append(runs, Run{i, i + 1})
		}
	}
	return runs
}

// Whole returns the buckets that lie wholly in [from, end).
func (g Grid) Whole(from, end int64) Run {
	first := min(g.Find(from-1)+1, g.Len())
	return Run{first, max(first, min(g.Find(end), g.Len()))}
}
