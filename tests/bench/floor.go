package main

import (
	"encoding/binary"
	"fmt"
	"slices"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/stubs"
)

// beside puts the baselines for reading all of the points after the plugin's contender.
func (s *stage) beside(plugin contender, p points) ([]contender, error) {
	session, err := s.session(p.table)
	if err != nil {
		return nil, err
	}
	floor, err := fastestFloor(session, p.floorWork())
	if err != nil {
		return nil, err
	}
	all := []contender{plugin, floor}
	// The REST service builds a whole answer in the server's heap.
	if s.rest != "" && !s.tenfold {
		all = append(all, restRead(s.rest, p))
	}
	return all, nil
}

// floorWork is a statement whose result is fetched and not decoded.
type floorWork struct {
	statement string
	// rows is what the result must have, in at least minBytes.
	rows, minBytes int
	pageSizes      []int32
}

func (p points) floorWork() floorWork {
	work := floorWork{statement: p.rawStatement(), rows: p.each, minBytes: 8 * p.series * p.each, pageSizes: []int32{10_000, 100_000, 1_000_000}}
	if p.table {
		work.rows *= p.series
	} else if p.series > 1 {
		work.pageSizes = []int32{1000, 3000, 10_000}
	}
	return work
}

// fastestFloor tries a range of page sizes, so that a poor one cannot flatter the plugin.
func fastestFloor(session *stubs.Session, work floorWork) (best contender, err error) {
	sizes, rounds := work.pageSizes, 3
	if max(work.rows, work.minBytes/8) >= 10_000_000 {
		rounds = 1
	}
	times := make([][]time.Duration, len(sizes))
	for round := range 1 + rounds {
		for i, size := range sizes {
			if round == 0 && i > 0 {
				break // One read is enough to fill the server's caches.
			}
			took, _, err := floorRead(session, work, size).time()
			if err != nil {
				return best, fmt.Errorf("%s: %w", floorName, err)
			}
			times[i] = append(times[i], took)
		}
	}
	fastest := 0
	for i := range sizes {
		if slices.Min(times[i]) < slices.Min(times[fastest]) {
			fastest = i
		}
	}
	return floorRead(session, work, sizes[fastest]), nil
}

func floorRead(session *stubs.Session, work floorWork, pageRows int32) contender {
	return contender{name: floorName, detail: thousands(int(pageRows)) + " rows a page", run: func() (answer, error) {
		var bytes, rows int
		head, err := session.Fetch(work.statement, pageRows, func(block []byte) error {
			// The row count follows the column count and one type byte a column.
			bytes += len(block)
			rows += int(binary.BigEndian.Uint32(block[4+binary.BigEndian.Uint32(block):]))
			return nil
		})
		return answer{bytes: bytes, check: func() error {
			if rows != work.rows || bytes < work.minBytes {
				return fmt.Errorf("%d rows in %d bytes, not %d in %d or more", rows, bytes, work.rows, work.minBytes)
			}
			return session.Release(head) // A client need not wait for this, so it is not part of the floor.
		}}, err
	}}
}
