package query

import "time"

// VolumeEdges divides the range into the buckets of a log volume, in ticks. The last edge ends the last bucket.
func (q Query) VolumeEdges(tick time.Duration) []int64 {
	const mostBuckets = 1000
	step := max(q.Interval.Milliseconds(), (q.Range.To-q.Range.From)/mostBuckets+1)
	edges := []int64{}
	at := q.Range.From - ((q.Range.From%step)+step)%step
	for ; at <= q.Range.To; at += step {
		edges = append(edges, Ticks(at, tick))
	}
	return append(edges, Ticks(at, tick))
}
