package plan

import (
	"crypto/sha256"
	"encoding/json"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// Plan is a query with its variables and defaults put in. It never changes. Lengths of time are in the server's ticks.
// Key leaves out the fields that follow the time range.
type Plan struct {
	Read query.Read
	// Range is where points count, and Grid its buckets or pixels. A moving window makes it start before the query's.
	calendar.BucketedRange `json:"-"`
	// Clock made the grid. It is nil for one bucket over the whole range.
	Clock *calendar.Clock
	Axis  aggregate.Axis `json:"-"`
	Tick  time.Duration

	Holding
	Formulas Formulas
	// Pool gives one series to the devices that share a level, or the tags of splitBy. MergesDevices says that those
	// can be several.
	Pool, MergesDevices bool
	Level               []int

	Aggregating
	Drawing
	// Episodes is set for Episodes, and where starts are counted.
	Episodes timeline.EpisodeRules
	// SampleTimes is set for Sampled.
	SampleTimes []int64 `json:"-"`

	Fill query.Fill
	// FillFor is 0 for the series' own HoldFor.
	FillFor int64
	Combine string
	// Ranking is nil without Top and Having. IsRanking marks the plans that measure for those.
	Ranking   *Ranking `json:"-"`
	IsRanking bool

	// IsTabular says that the result is rows, and ForArithmetic that it is labelled numbers for Grafana's server.
	IsTabular, ForArithmetic bool
	IsRule                   bool
	Paging                   frames.Paging
	// Zone and TimeShift only tell plans apart.
	Zone, TimeShift string
}

// Drawing is what Auto and Raw need.
type Drawing struct {
	// MaxPoints, if not 0, is the number from which a series is downsampled to the plan's grid.
	MaxPoints int
	Steps     bool
	// MarksStates is set for an annotation that needs to know where each state ends.
	MarksStates bool
	// OnlyChanges says that of each run of one value, the two ends are enough.
	OnlyChanges bool
	// BreaksLines says that a line shows where its value stops holding.
	BreaksLines bool
	// IsPlain says that each series' own points are all there is to it, but for a carried one.
	IsPlain bool
}

const (
	// defaultLogLines bounds a log that names no limit.
	defaultLogLines = 1000
	// PointsPerPixel is the most points that a downsampled series has for each pixel.
	PointsPerPixel = 4
)

// planner reads one query.
type planner struct {
	query.Query
	scope interpolate.Scope
	tick  time.Duration
	facts Facts
	// ranks, if set, is the plan whose series are to be ranked by this one.
	ranks *Plan
}

// Facts is what planning must know beside the query.
type Facts struct {
	// Now is the present, in epoch milliseconds.
	Now int64
	// CheckValues refuses a number of buckets before they are laid out.
	CheckValues func(int64) error
	// IsSignal is asked of a text in Split by value that could be an expression too.
	IsSignal func(name string) (bool, error)
}

// New plans a query.
func New(q query.Query, traits iotdb.Traits, facts Facts) (*Plan, error) {
	r := planner{Query: q, scope: interpolate.NewScope(q, traits), tick: traits.Tick, facts: facts}
	p, err := r.plan()
	if err != nil || (q.Builder.Top == nil && len(q.Builder.Having) == 0) {
		return p, err
	}
	return r.ranked(p)
}

func (r planner) plan() (p *Plan, err error) {
	b := r.Builder
	if err := checkCombination(b); err != nil {
		return nil, err
	}
	p = &Plan{
		Read: b.Read, Tick: r.tick, Level: b.Level, Fill: b.Fill, Combine: b.Combine, ForArithmetic: r.NeedsNumericSeries(),
		IsRule: r.Purpose == query.Alert, Zone: r.Zone.String(), TimeShift: r.TimeShift,
	}
	// Rules and expressions always get labelled numbers.
	p.IsTabular = (r.Format.HasRows() || b.Read == query.Episodes) && !p.ForArithmetic
	p.Paging = r.paging(p.IsTabular)
	if p.IsRanking = r.ranks != nil; p.IsRanking {
		p.Formulas = r.ranks.Formulas
	} else if p.Formulas, err = r.formulas(); err != nil {
		return nil, err
	}
	if p.Holding, err = r.holding(p.Formulas); err != nil {
		return nil, err
	}
	pointsEnd := r.pointsEnd()
	if b.Read == query.Episodes {
		r.Range.To, p.StartsFromLast = max(r.Range.From, min(r.Range.To, r.facts.Now)), true
	}
	p.BucketedRange = calendar.Range{From: r.Range.From, End: r.Range.End()}.AsOneBucket()
	p.Axis = aggregate.Axis{
		Stop: r.stop(), PointsEnd: min(pointsEnd, r.ticks(p.End)),
		Now: r.ticks(r.facts.Now), Present: r.ticks(min(r.Range.To, r.facts.Now)), Second: float64(r.ticks(1000)),
	}
	if err := r.planRead(p); err != nil {
		return nil, err
	}
	p.Axis.Edges, p.Axis.Start = query.TicksOf(p.Grid, r.tick), r.ticks(p.From)
	p.MergesDevices = p.Pool && ((r.Model == iotdb.Tree && b.Level != nil) || (r.Model == iotdb.Table && b.SplitBy != nil))
	return p, nil
}

// planRead adds what only one read mode needs. A mistake in another mode's field does no harm.
func (r planner) planRead(p *Plan) error {
	splitsTable := r.Model == iotdb.Table && p.Combine == ""
	switch p.Read {
	case query.Aggregate:
		p.Pool = p.Combine == "" && (r.ranks == nil || r.ranks.Pool)
		return r.planAggregates(p)
	case query.Episodes:
		return r.planEpisodes(p)
	case query.Latest:
		p.Pool = splitsTable
		return nil
	case query.Sampled:
		p.Pool = splitsTable
		return r.planSamples(p)
	}
	r.planPoints(p)
	// A row of a table is one device's, and so is a held value.
	p.Pool = splitsTable && p.IsPlain && !p.IsTabular
	return nil
}

func (r planner) planPoints(p *Plan) {
	p.Steps, p.MarksStates = r.Builder.Steps, r.MarksStates
	p.OnlyChanges = r.NeedsOnlyChanges() && !p.IsRanking
	p.BreaksLines = r.Purpose == query.Panel && !p.IsTabular
	// A state that began before the range still covers its start.
	p.CarryIn = p.CarryIn || p.Steps || (p.MarksStates && p.StartsFromLast)
	p.IsPlain = !p.MergesSignals() && !p.Steps && (p.Recording.HoldFor <= 0 || (!p.CarryIn && !p.MarksStates))
	if !r.Downsamples() {
		return
	}
	// There are fewer buckets than pixels, which leaves room for a carried point. Their length is rounded up to two
	// digits, so that they stay put while a range slides or grows.
	if p.MaxPoints = int(r.MaxDataPoints); p.MaxPoints <= 2 {
		return
	}
	most := r.MaxDataPoints - 2
	length, scale := (p.End-p.From+most-1)/most, int64(1)
	for ; length > 100; scale *= 10 {
		length = (length + 9) / 10
	}
	p.Clock = &calendar.Clock{Step: calendar.Step{Millis: length * scale}, Zone: time.UTC}
	p.BucketedRange = p.Clock.Divide(p.Range)
}

// planSamples takes the start of each interval that starts in the range.
func (r planner) planSamples(p *Plan) error {
	clock, err := r.clock(calendar.Step{})
	if p.SampleTimes = []int64{r.ticks(p.From)}; clock == nil || err != nil {
		return err
	}
	if err := r.facts.CheckValues(clock.Estimate(r.Range.From, r.Range.To)); err != nil {
		return err
	}
	grid := clock.Grid(p.From, p.End)
	if grid[0] < p.From {
		grid = grid[1:]
	}
	p.SampleTimes = query.TicksOf(grid[:len(grid)-1], r.tick)
	return nil
}

func (r planner) paging(isTabular bool) frames.Paging {
	if !isTabular || r.LogVolume {
		return frames.Paging{}
	}
	paging := frames.Paging{Descending: r.Builder.Order == query.Descending, Limit: r.Builder.Limit}
	// In order of time, the rows of latest values would change places on each refresh.
	paging.ByDevice = r.Builder.Read == query.Latest && r.Format == query.Table && !r.NamesOrder
	if r.Format == query.Logs && paging.Limit == 0 {
		paging.Limit = defaultLogLines
	}
	return paging
}

func (r planner) ticks(millis int64) int64 { return query.Ticks(millis, r.tick) }

// stop returns the range's end for lengths of time, so that the last hour is 3,600
// seconds. Grafana ends "today" at 23:59:59.999, which means midnight.
func (r planner) stop() int64 {
	if r.Range.End()%1000 == 0 {
		return r.ticks(r.Range.End())
	}
	return r.ticks(r.Range.To)
}

// pointsEnd returns the time from which single points belong to the next range. One that starts on the same whole
// minute as this one ends would count them again.
func (r planner) pointsEnd() int64 {
	aggregates := r.Builder.Read == query.Aggregate || r.Builder.Read == query.Episodes
	if aggregates && r.Range.To%time.Minute.Milliseconds() == 0 && r.Range.To > r.Range.From {
		return r.ticks(r.Range.To)
	}
	return r.ticks(r.Range.End())
}

// BucketLength returns the usual length of a bucket, or 0 for episodes, which each have their own.
func (p *Plan) BucketLength() int64 {
	if p.Read == query.Episodes {
		return 0
	}
	if p.Clock == nil {
		return p.Axis.Stop - p.Axis.Start
	}
	return query.Ticks(p.Clock.Step.Nominal(), p.Tick)
}

// Blank returns a plan with the same columns over one millisecond, without all that could leave a series out.
func (p *Plan) Blank() *Plan {
	blank := *p
	blank.Conditions, blank.Tests, blank.Ranking, blank.Episodes, blank.Clock = nil, nil, nil, timeline.EpisodeRules{}, nil
	blank.Recording = query.Recording{HoldFor: query.Forever, HasRestartBelow: true}
	blank.BucketedRange = calendar.Range{From: p.From, End: p.From + 1}.AsOneBucket()
	blank.Shown, blank.SampleTimes = blank.All(), []int64{p.Axis.Start}
	end := query.Ticks(blank.End, p.Tick)
	blank.Axis.Edges, blank.Axis.Stop, blank.Axis.Now, blank.Axis.Earlier = []int64{p.Axis.Start, end}, end, end, 0
	blank.Axis.PointsEnd = end
	return &blank
}

// Key is the same for plans that differ only in their time range, and give the same for the details.
func (p *Plan) Key(details ...any) (key [sha256.Size]byte) {
	hash := sha256.New()
	_ = json.NewEncoder(hash).Encode([]any{p, details}) // All of a plan can be written.
	return [sha256.Size]byte(hash.Sum(nil))
}

// checkCombination refuses the choices that have no meaning together.
func checkCombination(b query.Builder) error {
	isAggregate := b.Read == query.Aggregate
	switch {
	case b.Combine != "" && !isAggregate && b.Read != query.Latest && b.Read != query.Sampled:
		return messages.CombineNeedsCommonTimes
	case b.Window != "" && !isAggregate:
		return messages.WindowNeedsBuckets
	case b.Cumulative && !isAggregate:
		return messages.RunningTotalNeedsBuckets
	case b.Cumulative && b.Window != "":
		return messages.RunningTotalOfWindows
	case b.Read == query.Episodes && !b.HasWhile() && len(b.ByValue) == 0:
		return messages.EpisodesNeedState
	}
	return nil
}
