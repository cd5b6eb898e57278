package timeline

import "github.com/native-iotdb/native-iotdb-datasource/pkg/column"

// EpisodeRules joins the episodes of one group that are at most MergeWithin apart, and then drops those below MinDuration.
type EpisodeRules struct{ MergeWithin, MinDuration int64 }

// Margin returns how far past each end of a range the conditions bear on the episodes in it.
func (r EpisodeRules) Margin() int64 { return r.MergeWithin + r.MinDuration }

// Span is the whole time of an episode, also outside the range. It grows until it is final.
type Span struct {
	// End is never while its group holds.
	Start, End int64
	isFinal    bool
}

// isLongEnough judges a span by its length up to the present.
func (s *Spec) isLongEnough(span *Span) bool {
	return max(0, column.Distance(span.Start, min(span.End, s.Now))) >= float64(s.Episodes.MinDuration)
}

// joiner gives the times of each group their spans.
type joiner struct {
	mergeWithin int64
	// joinable holds each group's last span while the next may still join it, and ended those in the order of their ends.
	joinable map[string]*Span
	ended    []endedSpan
}

// endedSpan is out of date once its span has another end.
type endedSpan struct {
	*Span
	value string
	at    int64
}

// begin returns the span of a group that begins at t.
func (j *joiner) begin(value string, t int64) *Span {
	j.pass(t)
	span := j.joinable[value]
	if span == nil {
		span = &Span{Start: t}
	}
	span.End = never
	return span
}

func (j *joiner) end(span *Span, value string, t int64) {
	if span.End, span.isFinal = t, j.mergeWithin == 0; !span.isFinal {
		j.joinable[value], j.ended = span, append(j.ended, endedSpan{span, value, t})
	}
}

// pass makes the spans final that nothing can join from t on.
func (j *joiner) pass(t int64) {
	for ; len(j.ended) > 0 && j.ended[0].at < t-j.mergeWithin; j.ended = j.ended[1:] {
		if first := j.ended[0]; first.End == first.at {
			first.isFinal = true
			delete(j.joinable, first.value)
		}
	}
}
