package fetch

import (
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
)

// DeviceBuckets holds the buckets of each field of each device that the server sent rows for.
type DeviceBuckets map[string][]*aggregate.Buckets

// Of returns the buckets of one series, or nil.
func (found DeviceBuckets) Of(id SeriesID) *aggregate.Buckets {
	if found[id.Device] == nil {
		return nil
	}
	return found[id.Device][id.Field]
}

// points counts the points in all buckets.
func (found DeviceBuckets) points() (total int64) {
	for _, fields := range found {
		for _, field := range fields {
			for _, count := range field.Count {
				total += count
			}
		}
	}
	return total
}

func (found DeviceBuckets) hasNaN() bool {
	for _, fields := range found {
		if slices.ContainsFunc(fields, (*aggregate.Buckets).HasNaN) {
			return true
		}
	}
	return false
}

func emptyBuckets(b *Batch, needs aggregate.Needs, n int) []*aggregate.Buckets {
	fields := make([]*aggregate.Buckets, len(b.Types))
	for i, t := range b.Types {
		fields[i] = aggregate.New(needs, t, n)
	}
	return fields
}

// piece is a run of some buckets, and the index at which it goes into a larger window.
type piece struct {
	buckets DeviceBuckets
	run     calendar.Run
	at      int
}

// assemble joins pieces into n buckets.
func assemble(b *Batch, needs aggregate.Needs, n int, pieces ...piece) DeviceBuckets {
	return join(pieces, func(field *aggregate.Buckets) *aggregate.Buckets { return aggregate.New(needs, field.Type, n) })
}

// join merges the pieces of each series into the buckets that empty makes for it.
func join(pieces []piece, empty func(*aggregate.Buckets) *aggregate.Buckets) DeviceBuckets {
	whole := DeviceBuckets{}
	for _, p := range pieces {
		for device, fields := range p.buckets {
			for i, field := range fields {
				if i == len(whole[device]) {
					whole[device] = append(whole[device], empty(field))
				}
				whole[device][i].Merge(p.at, field, p.run.From, p.run.To)
			}
		}
	}
	return whole
}

// joinAlike is assemble for pieces that all have the same needs.
func joinAlike(n int, pieces ...piece) DeviceBuckets {
	return join(pieces, func(field *aggregate.Buckets) *aggregate.Buckets { return field.Like(n) })
}
