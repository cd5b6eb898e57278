package iotdb

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

const (
	// A user who may not list queries is not logged in again for that for a while.
	killDeniedFor = 5 * time.Minute
	// startSkew is how much later than our own clock says a query may have started on the server.
	startSkew = 250 * time.Millisecond
)

// killer stops abandoned queries with KILL QUERY, one at a time, on a connection of its own.
//
// The server lists queries by their text and age alone, and another viewer may
// be running the same. Where in doubt, a query is left to its timeout.
type killer struct {
	connector *connector
	turn      chan struct{}
	deniedAt  time.Time // guarded by turn
	// abandoned maps each *session that waits for nobody to its statement.
	abandoned sync.Map
}

func newKiller(c *connector) *killer {
	return &killer{connector: c, turn: make(chan struct{}, 1)}
}

// kill tries to stop the read until answered ends, which happens when the read's call returns.
func (k *killer) kill(ctx, answered context.Context, abandonedRead *Rows) {
	s := abandonedRead.session
	if !s.profile.kills {
		return
	}
	k.abandoned.Store(s, abandonedRead.sql)
	defer func() {
		<-answered.Done()
		k.abandoned.Delete(s)
	}()
	if !sleep(answered, killAfter) {
		return
	}
	select {
	case k.turn <- struct{}{}:
		defer func() { <-k.turn }()
	case <-answered.Done():
		return
	}
	if answered.Err() != nil || time.Since(k.deniedAt) < killDeniedFor {
		return
	}
	err := k.findAndKill(ctx, answered, abandonedRead)
	if KindOf(err) == Permission {
		k.deniedAt = time.Now()
	}
	if err != nil && answered.Err() == nil {
		k.connector.config.Log.Debug("An abandoned query is left to its timeout", "node", s.node.address, "kind", KindOf(err))
	}
}

// unanswered counts the abandoned calls with that text that the server is still working on.
func (k *killer) unanswered(text string) (n int) {
	for s, listed := range k.abandoned.Range {
		if listed == text && s.(*session).conn.Unanswered() {
			n++
		}
	}
	return n
}

func (k *killer) findAndKill(ctx, answered context.Context, abandonedRead *Rows) error {
	// Each model lists only its own queries.
	s, failed := k.connector.connectTo(answered, abandonedRead.session.node,
		Statement{Model: abandonedRead.session.state.model}.state())
	if failed != nil {
		return failed
	}
	defer s.close()
	// A query is listed only once it has been parsed, so one look may be too early.
	for seenBefore := false; ; {
		abandoned, youngest := k.unanswered(abandonedRead.sql), time.Since(abandonedRead.started)-startSkew
		listed, err := s.runningQueries(ctx, abandonedRead.sql)
		if err != nil {
			return err
		}
		allAbandoned := len(listed) <= min(abandoned, k.unanswered(abandonedRead.sql))
		oldest := time.Since(abandonedRead.started) + 10*time.Millisecond
		listed = slices.DeleteFunc(listed, func(q listedQuery) bool { return q.age > oldest })
		seen := len(listed) > 0
		// One of another age is ours only if it was slow to start, and nobody else has one.
		if !allAbandoned || !seenBefore {
			listed = slices.DeleteFunc(listed, func(q listedQuery) bool { return q.age < youngest })
		}
		if !abandonedRead.session.conn.Unanswered() || (!allAbandoned && len(listed) > 1) {
			return nil
		}
		for _, q := range listed {
			// It fails if the query has just ended, which is as good.
			if s.execute(ctx, "kill query '"+q.id+"'", func(*Rows) error { return nil }) == nil {
				kills.WithLabelValues(k.connector.config.Name).Inc()
			}
		}
		if seenBefore = seen; len(listed) > 0 || !sleep(answered, 4*killAfter) {
			return nil
		}
	}
}

type listedQuery struct {
	id  string
	age time.Duration
}

var queryIDPattern = regexp.MustCompile(`^\w+$`)

func (s *session) runningQueries(ctx context.Context, text string) (listed []listedQuery, err error) {
	err = s.execute(ctx, "show queries", func(rows *Rows) error {
		find := func(name string) int {
			return slices.IndexFunc(rows.Names, func(have string) bool {
				return strings.EqualFold(strings.ReplaceAll(have, "_", ""), name)
			})
		}
		id, statement, seconds := find("QueryId"), find("Statement"), find("ElapsedTime")
		if min(id, statement, seconds) < 0 {
			return fmt.Errorf("the list of queries has the unknown columns %v", rows.Names)
		}
		return rows.eachRow(func(block *Block, row int) {
			q := listedQuery{id: block.Columns[id].Text(row),
				age: time.Duration(block.Columns[seconds].Number(row) * float64(time.Second))}
			if block.Columns[statement].Text(row) == text && queryIDPattern.MatchString(q.id) {
				listed = append(listed, q)
			}
		})
	})
	return listed, err
}
