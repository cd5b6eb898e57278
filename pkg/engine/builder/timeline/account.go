package timeline

import (
	"math"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
)

// account is a bucket, and the weight that a rise has in it.
type account struct {
	bucket
	weight float64
	// isPaused says that the bucket is that of an assumed group, which takes only the rises across an outage.
	isPaused bool
}

// credit takes a step that lies wholly in the account.
func (a account) credit(step aggregate.Step) {
	if weighted, counts := a.weigh(step); counts {
		a.AddStep(aggregate.OfCounter, a.i, weighted)
	}
}

// weigh returns what a step counts in the account.
func (a account) weigh(step aggregate.Step) (weighted aggregate.Step, counts bool) {
	switch {
	case a.Buckets == nil || a.isPaused:
	case !math.IsNaN(a.weight):
		return step.Times(a.weight), true
	case step.Rise != 0:
		a.Add(aggregate.Unweighted, a.i, 1)
	}
	return weighted, false
}

// ledger holds the time since a counter's last reading, by the bucket that it lies in.
type ledger struct {
	shares map[bucket]share
	// rests holds more of it, in runs of whole buckets. Few steps are spread, so they are not taken apart before.
	rests []rest
	// last is where the latest instant belongs.
	last account
}

// rest is the buckets between some edges, from that of an account on.
type rest struct {
	account
	edges []int64
}

// share is some of that time, and the same times its weight. Index 1 is for paused time.
type share struct{ time, weighted [2]float64 }

// pass lets some time go by.
func (l *ledger) pass(own account, from, to int64) {
	length := column.Distance(from, to)
	if l.last = own; length <= 0 || own.Buckets == nil || math.IsNaN(own.weight) {
		return
	}
	if l.shares == nil {
		l.shares = map[bucket]share{}
	}
	s, k := l.shares[own.bucket], 0
	if own.isPaused {
		k = 1
	}
	s.time[k], s.weighted[k] = s.time[k]+length, s.weighted[k]+length*own.weight
	l.shares[own.bucket] = s
}

// spreading says how a step is shared out over its time.
type spreading struct {
	length int64
	// isEven spreads it for every aggregate but delta, and isAcrossOutage over the paused time too. Otherwise it is spread
	// only for rate, and only if it is longer than bucketLength.
	isEven, isAcrossOutage bool
	bucketLength           int64
}

// settle shares out a step, and empties the ledger.
func (l *ledger) settle(step aggregate.Step, how spreading) {
	whole, counts := l.last.weigh(step)
	if counts {
		parts := aggregate.NetChange
		if !how.isEven {
			parts |= aggregate.Rise
		}
		if !how.isEven && l.shares[l.last.bucket].time[0] == 0 {
			parts |= aggregate.EvenRise
		}
		l.last.AddStep(parts, l.last.i, whole)
	}
	for i := 0; i < len(l.rests) && how.isEven; i++ {
		for r := l.rests[i]; len(r.edges) > 1; r.i, r.edges = r.i+1, r.edges[1:] {
			l.pass(r.account, r.edges[0], r.edges[1])
		}
	}
	for own, s := range l.shares {
		if how.isAcrossOutage {
			own.Add(aggregate.ExtraTime, own.i, s.time[1])
			s.time[0], s.weighted[0] = s.time[0]+s.time[1], s.weighted[0]+s.weighted[1]
		}
		c := crossing{own, how.length, step.Times(s.weighted[0] / float64(how.length)), whole, counts && own == l.last.bucket}
		switch {
		case s.time[0] == 0:
		case how.isEven:
			own.AddStep(aggregate.OfRises, own.i, c.even)
		case own.Of(aggregate.EvenRise) == nil:
		case own.episode != nil:
			own.episode.crossings = append(own.episode.crossings, c)
		default:
			c.settle(how.bucketLength)
		}
	}
	l.empty()
}

func (l *ledger) empty() {
	// Clearing a map takes as long as it has ever been large.
	const small = 8
	if len(l.shares) > small {
		l.shares = nil
	}
	clear(l.shares)
	l.rests = l.rests[:0]
}

// crossing is a step that began outside a bucket, or ended outside it, on its way into a rate.
type crossing struct {
	bucket
	length int64
	// even is the part of the step that lies in the bucket. whole counts if the step ends there.
	even, whole aggregate.Step
	endsHere    bool
}

// settle spreads the step if it is longer than a bucket.
func (c *crossing) settle(bucketLength int64) {
	switch {
	case c.length > bucketLength:
		c.AddStep(aggregate.EvenRise, c.i, c.even)
	case c.endsHere:
		c.AddStep(aggregate.EvenRise, c.i, c.whole)
	}
}
