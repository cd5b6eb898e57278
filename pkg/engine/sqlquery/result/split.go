package result

import (
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Account counts values and bytes of text before they are kept, and may refuse them.
type Account func(values, text int) error

// Splitter sorts rows into series. Servers send a device's rows together, so it
// looks up a key once for each run of equal ones, and copies the run whole.
type Splitter struct {
	plan   Plan
	groups []*group
	byKey  map[string]*group
	buffer []byte
	series int
	// Untimed counts the rows left out because their time is null.
	Untimed int
	// OnlyChanges keeps the two ends of each run of one value. Add then fails with ErrUnordered unless time runs forward.
	OnlyChanges bool
}

// group holds the rows with one combination of keys.
type group struct {
	// keys holds nil for a null.
	keys  []*string
	rows  int
	times column.Builder
	// latest is the time of the last row, with OnlyChanges.
	latest int64
	// series follows the plan's values. An entry is made with its first point.
	series []*seriesBuilder
}

type seriesBuilder struct {
	values column.Builder
	// sparse is set once a row was left out. Until then the group's times serve.
	sparse bool
	times  column.Builder
	// changes takes the place of the rest, with OnlyChanges.
	changes column.Points
}

// NewSplitter returns an empty splitter.
func NewSplitter(plan Plan) *Splitter {
	return &Splitter{plan: plan, byKey: map[string]*group{}}
}

// Plan returns the plan that the rows are split by.
func (s *Splitter) Plan() Plan { return s.plan }

// Add takes the next block.
func (s *Splitter) Add(block *iotdb.Block, account Account) error {
	times := block.Times
	if s.plan.time >= 0 {
		if nulls := block.Columns[s.plan.time].Nulls; slices.Contains(nulls, true) {
			timed := block.Take(column.RowsWhere(block.Len, func(row int) bool { return !nulls[row] }))
			s.Untimed, block = s.Untimed+block.Len-timed.Len, timed
		}
		times = block.Columns[s.plan.time].Int64s
	}
	if s.OnlyChanges {
		return s.addChanges(block, times, account)
	}
	values, text := 0, 0
	for _, v := range s.plan.values {
		c := &block.Columns[v.column]
		values, text = values+block.Len, text+c.TextSize(0, block.Len)
		for _, null := range c.Nulls {
			if null && !v.keepsNulls {
				values--
			}
		}
	}
	if err := account(values, text); err != nil {
		return err
	}
	for from := 0; from < block.Len; {
		to := s.runEnd(block, from)
		if err := s.addRun(s.groupOf(block, from), block, times, from, to); err != nil {
			return err
		}
		from = to
	}
	return nil
}

func (s *Splitter) runEnd(block *iotdb.Block, from int) int {
	to := block.Len
	for _, k := range s.plan.keys {
		to = block.Columns[k.column].RunEnd(from, to)
	}
	return to
}

func (s *Splitter) groupOf(block *iotdb.Block, row int) *group {
	s.buffer = s.plan.appendKey(s.buffer[:0], block, row)
	g := s.byKey[string(s.buffer)]
	if g == nil {
		g = &group{keys: make([]*string, len(s.plan.keys)), series: make([]*seriesBuilder, len(s.plan.values))}
		for i, k := range s.plan.keys {
			c := &block.Columns[k.column]
			lacksTag := k.column < s.plan.shape.Tags && c.Text(row) == missingTag
			if !c.IsNull(row) && !lacksTag {
				g.keys[i] = new(c.Text(row))
			}
		}
		s.groups, s.byKey[string(s.buffer)] = append(s.groups, g), g
	}
	return g
}

// appendKey writes a row's keys so that no two combinations give the same bytes.
func (p *Plan) appendKey(buffer []byte, block *iotdb.Block, row int) []byte {
	for _, k := range p.keys {
		buffer = block.Columns[k.column].AppendKey(buffer, row)
	}
	return buffer
}

func (s *Splitter) addRun(g *group, block *iotdb.Block, times []int64, from, to int) error {
	needsTimes := false
	for i := range s.plan.values {
		c := &block.Columns[s.plan.values[i].column]
		gaps := times != nil && !s.plan.values[i].keepsNulls && c.Nulls != nil && slices.Contains(c.Nulls[from:to], true)
		l := g.series[i]
		if l == nil {
			if gaps && !slices.Contains(c.Nulls[from:to], false) {
				continue
			}
			s.series++
			l = &seriesBuilder{sparse: g.rows > 0}
			g.series[i] = l
		}
		if gaps && !l.sparse {
			l.sparse = true
			l.times.AppendTimes(g.times.Column().Int64s)
		}
		if !l.sparse {
			l.values.Append(c, from, to)
			needsTimes = true
			continue
		}
		for start, end := range c.NonNullRuns(from, to) {
			l.values.Append(c, start, end)
			l.times.AppendTimes(times[start:end])
		}
	}
	g.rows += to - from
	if needsTimes && times != nil {
		g.times.AppendTimes(times[from:to])
	}
	return limits.CheckSeries(max(s.series, len(s.groups)))
}

// Series returns the series, each in order of time. The server's order of
// devices changes between reads, so they are sorted unless the statement orders them.
func (s *Splitter) Series() []frames.Series {
	var tags []string
	for _, k := range s.plan.keys {
		if !k.device {
			tags = append(tags, k.label)
		}
	}
	var all []frames.Series
	for _, g := range s.groups {
		for i, l := range g.series {
			if l == nil || (s.plan.shape.ByDevice && s.plan.excludes(*g.keys[0], s.plan.values[i])) {
				continue
			}
			one := s.plan.values[i].series
			one.Labels, one.Tags = maps.Clone(one.Labels), tags
			one.Times, one.Values = g.times.Column().Int64s, l.values.Column()
			if l.sparse {
				one.Times = l.times.Column().Int64s
			}
			if s.OnlyChanges {
				one.Times, one.Values = l.changes.Times, l.changes.Values
			}
			one.SortKey = frames.SortKey{Names: g.keys, Column: i}
			s.label(&one, g)
			all = append(all, one.Sorted())
		}
	}
	if !s.plan.shape.Ordered || s.plan.HasTimes() {
		frames.Sort(all, frames.NullsLast)
	}
	return all
}

func (s *Splitter) label(one *frames.Series, g *group) {
	for i, k := range s.plan.keys {
		if g.keys[i] == nil {
			continue
		}
		one.Labels[k.label] = *g.keys[i]
		if !k.device {
			continue
		}
		if path, err := sqltext.ParsePath(s.plan.shape.Dialect, *g.keys[i]); err == nil {
			one.Device, one.Labels[k.label] = path, path.String()
		}
	}
}
