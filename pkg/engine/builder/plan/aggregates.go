package plan

import (
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// Aggregating is what Aggregate and Episodes need.
type Aggregating struct {
	// Functions apply to each selected series. With formulas, they are all that those call.
	Functions []aggregate.Function
	Options   aggregate.Options
	Per       time.Duration
	// Shown is the buckets of the result.
	Shown      calendar.Run `json:"-"`
	Cumulative bool
	// IsTimed says that values have a time. One over the whole range has none, except as a line of a log.
	IsTimed bool
}

func (r planner) planFunctions(p *Plan) (err error) {
	for _, argument := range p.Formulas.Arguments {
		p.Functions = append(p.Functions, argument.Functions()...)
	}
	if p.Functions == nil {
		if p.Functions, err = r.functions(); err != nil {
			return err
		}
	}
	if p.Per, err = r.per(); err != nil {
		return err
	}
	p.Axis.Per, p.Cumulative = float64(p.Per/r.tick), r.Builder.Cumulative
	for _, function := range p.Functions {
		switch {
		case function.Parts.Has(aggregate.Newest) && (p.MergesSignals() || p.Read == query.Episodes):
			return messages.AgeWithHeldValues
		case function.Parts.Has(aggregate.Starts) && !p.HasConditions() && !r.Builder.HasWhile():
			return messages.StartsNeedsState
		case p.Cumulative && !function.IsTotal:
			return messages.NoRunningTotal.With(function.Name, aggregate.Names(func(f aggregate.Function) bool { return f.IsTotal }))
		}
	}
	if p.Read != query.Episodes && !aggregate.PartsOf(p.Functions).Has(aggregate.Starts) {
		return nil
	}
	if p.Episodes.MergeWithin, err = r.length(messages.FieldMergeWithin, r.Builder.MergeWithin); err != nil {
		return err
	}
	p.Episodes.MinDuration, err = r.length(messages.FieldMinimumDuration, r.Builder.MinDuration)
	return err
}

func (r planner) planEpisodes(p *Plan) error {
	if err := r.planFunctions(p); err != nil {
		return err
	}
	for _, name := range []string{"time", frames.EpisodeEnd, frames.EpisodeDuration, frames.EpisodeCut} {
		if p.Formulas.Index(name) >= 0 {
			return messages.EpisodeColumnTaken.With(name)
		}
	}
	return nil
}

func (r planner) planAggregates(p *Plan) (err error) {
	if err := r.planFunctions(p); err != nil {
		return err
	}
	if p.FillFor, err = r.length(messages.FieldFillFor, r.Builder.FillFor); err != nil {
		return err
	}
	if err := r.divide(p); err != nil {
		return err
	}
	p.IsTimed = p.Clock != nil || (p.IsTabular && r.Format == query.Logs)
	if p.Shown = p.All(); r.Builder.WholeBuckets {
		p.Shown = p.Grid.Whole(p.From, p.End)
	}
	p.Shown.From = min(max(p.Shown.From, p.Axis.Earlier), p.Shown.To)
	// A bucket's values can go once it ends, unless a pool or a window needs them.
	if r.Builder.Level == nil && r.Builder.SplitBy == nil && p.Axis.Earlier == 0 {
		for _, function := range p.Functions {
			p.Options.Percentiles = append(p.Options.Percentiles, function.Percentile)
		}
	}
	return nil
}

// divide lays out the buckets, and moves the range's start back where a moving window reaches before it.
func (r planner) divide(p *Plan) error {
	window, err := r.step(messages.FieldMovingWindow, r.Builder.Window)
	if err != nil {
		return err
	}
	if window != (calendar.Step{}) && !window.Positive() {
		return messages.EmptyWindow
	}
	clock, err := r.clock(window)
	if err != nil {
		return err
	}
	if clock == nil || aggregate.PartsOf(p.Functions) == aggregate.Newest {
		if window.Positive() {
			p.From = calendar.Shift(query.Millis(p.Axis.Stop, r.tick), window.Negated(), r.Zone)
			p.BucketedRange = p.AsOneBucket()
		}
		return nil
	}
	size := int64(1)
	if window.Positive() {
		size = window.Nominal() / clock.Step.Nominal()
		if !clock.Step.Divides(window) {
			return messages.WindowNotMultiple.With(window, clock.Step)
		}
		p.From = clock.Floor(p.From)
	}
	if err := r.facts.CheckValues(clock.Estimate(r.Range.From, r.Range.To) + size - 1); err != nil {
		return err
	}
	for p.Axis.Earlier = 0; int64(p.Axis.Earlier) < size-1; p.Axis.Earlier++ {
		p.From = clock.Floor(p.From - 1)
	}
	p.Clock, p.BucketedRange = clock, clock.Divide(p.Range)
	return nil
}
