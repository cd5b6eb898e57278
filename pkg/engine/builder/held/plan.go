package held

import (
	"fmt"
	"math"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// chunkRows is how many rows a consumer gets at once.
const chunkRows = 1024

// MaxValues bounds the values by which one device's series is split.
const MaxValues = 20_000

var errTooManyValues = fmt.Errorf("The signal in Split by value has more than %d different values, which is the limit. "+
	"Choose a signal that holds a state or an id, or narrow the time range.", MaxValues)

// Plan is what the devices of one batch share. Their streams must not run side by side.
type Plan struct {
	// Types has an entry for each signal that is read. column.Unknown is one that the devices lack.
	Types []column.Type
	// Derived signals are numbered after those.
	Derived    []Derived
	Conditions []Condition
	// SplitBy is the signal whose values give the groups, or -1.
	SplitBy int
	// HoldFor is the longest time that a value holds, or 0 for no limit.
	HoldFor int64
	// Start and Last are the range's first and last timestamps. Stop is its end for measuring lengths of time.
	Start, Last, Stop int64
	Now               int64

	buffer Rows
}

// Derived is a signal that is worked out from others. It has a point wherever one of them has.
type Derived struct {
	Inputs   []int
	Evaluate func(inputs []column.Column, rows int) column.Column
}

// Condition tests one signal's held value. Without a held value it is false.
type Condition struct {
	Signal int
	Test   func(values *column.Column, row int) bool
}

// rows returns the buffer that the plan's streams take turns to use.
func (p *Plan) rows() *Rows {
	if p.buffer.Times == nil {
		p.buffer.Times, p.buffer.Groups = make([]int64, chunkRows), make([]int, chunkRows)
		for _, t := range p.Types {
			p.buffer.Values = append(p.buffer.Values, column.Nulls(t, chunkRows))
		}
		for range len(p.Types) + len(p.Derived) {
			p.buffer.IsPoint = append(p.buffer.IsPoint, make([]bool, chunkRows))
		}
	}
	return &p.buffer
}

// derive adds the derived signals to rows that hold those which were read.
func (p *Plan) derive(rows *Rows) {
	for _, derived := range p.Derived {
		isPoint := rows.IsPoint[len(rows.Values)][:len(rows.Times)]
		clear(isPoint)
		inputs, since := make([]column.Column, len(derived.Inputs)), int64(math.MinInt64)
		for i, signal := range derived.Inputs {
			inputs[i] = rows.Values[signal]
			for row := range isPoint {
				isPoint[row] = isPoint[row] || rows.IsPoint[signal][row]
			}
			if rows.Stage == Before {
				since = max(since, rows.Since[signal])
			}
		}
		rows.Values = append(rows.Values, derived.Evaluate(inputs, len(rows.Times)))
		if rows.Stage == Before {
			rows.Since = append(rows.Since, since)
		}
	}
}

// grouper numbers the values that split one device's series.
type grouper struct {
	values  []string
	numbers map[string]int
}

// group fills in rows.Groups.
func (g *grouper) group(p *Plan, rows *Rows) (err error) {
	for row := range rows.Times {
		if row > 0 && !p.mayChangeGroup(rows, row) {
			rows.Groups[row] = rows.Groups[row-1]
		} else if rows.Groups[row], err = g.groupOf(p, rows, row); err != nil {
			return err
		}
	}
	return nil
}

func (p *Plan) mayChangeGroup(rows *Rows, row int) bool {
	for i := range p.Conditions {
		if rows.mayChange(p.Conditions[i].Signal, row) {
			return true
		}
	}
	return p.SplitBy >= 0 && rows.mayChange(p.SplitBy, row)
}

func (g *grouper) groupOf(p *Plan, rows *Rows, row int) (int, error) {
	for _, c := range p.Conditions {
		if !rows.has(c.Signal, row) || !c.Test(&rows.Values[c.Signal], row) {
			return noGroup, nil
		}
	}
	if p.SplitBy < 0 {
		return 0, nil
	}
	if !rows.has(p.SplitBy, row) {
		return noGroup, nil
	}
	value := rows.Values[p.SplitBy].Text(row)
	number, known := g.numbers[value]
	if !known {
		if len(g.values) == MaxValues {
			return noGroup, errTooManyValues
		}
		// A decoded text shares the memory of its whole block.
		number, value = len(g.values), strings.Clone(value)
		g.values, g.numbers[value] = append(g.values, value), number
	}
	return number, nil
}
