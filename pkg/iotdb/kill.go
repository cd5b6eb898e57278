package iotdb

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

// A user who may not list queries is not logged in again for that for a while.
const killDeniedFor = 5 * time.Minute

// killer stops abandoned queries with KILL QUERY, one at a time, on a connection of its own.
//
// The server lists queries by their text alone, and another viewer may be
// running the same. So queries are killed only while all that have the text are
// known to be abandoned.
type killer struct {
	connector *connector
	turn      chan struct{}
	deniedAt  time.Time // guarded by turn

	mu        sync.Mutex
	abandoned map[*session]string // the statement of each, as the server lists it
}

func newKiller(c *connector) *killer {
	return &killer{connector: c, turn: make(chan struct{}, 1), abandoned: map[*session]string{}}
}

// kill works until answered ends, which it does when the victim's call returns.
func (k *killer) kill(ctx, answered context.Context, victim *session, sql string, started time.Time) {
	if victim.profile.killQuery == "" {
		return
	}
	sql = victim.profile.listed(sql)
	k.track(victim, sql)
	// A query that has ended no longer accounts for one in the list.
	untracked := make(chan struct{})
	context.AfterFunc(answered, func() {
		k.track(victim, "")
		close(untracked)
	})
	defer func() { <-untracked }()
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
	config := k.connector.config
	err := k.killByText(ctx, answered, victim, sql)
	if kind := KindOf(err); kind == Permission || kind == Login {
		k.deniedAt = time.Now()
	}
	if err != nil {
		config.Log.Debug("An abandoned query is left to its timeout", "node", victim.node.address, "age", time.Since(started), "kind", KindOf(err))
	}
}

func (k *killer) track(victim *session, sql string) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if sql == "" {
		delete(k.abandoned, victim)
	} else {
		k.abandoned[victim] = sql
	}
}

func (k *killer) count(sql string) (n int) {
	k.mu.Lock()
	defer k.mu.Unlock()
	for _, text := range k.abandoned {
		if text == sql {
			n++
		}
	}
	return n
}

var queryIDPattern = regexp.MustCompile(`^\w+$`)

func (k *killer) killByText(ctx, answered context.Context, victim *session, sql string) error {
	// Each model lists only its own queries.
	s, failed := k.connector.config.login(answered, victim.node, Statement{Model: victim.state.model}.state())
	if failed != nil {
		return failed
	}
	defer s.close()
	// A query is listed only once it has been parsed, so an empty list is not the end.
	for {
		before := k.count(sql)
		ids, err := s.runningQueries(ctx, sql)
		if err != nil {
			return err
		}
		if len(ids) > min(before, k.count(sql)) {
			return errors.New("the same statement is running for someone else")
		}
		for _, id := range ids {
			// It fails if the query has just ended, which is as good.
			if s.execute(ctx, fmt.Sprintf(s.profile.killQuery, id), func(*Rows) error { return nil }) == nil {
				kills.WithLabelValues(k.connector.config.Name).Inc()
			}
		}
		if len(ids) > 0 || !sleep(answered, 4*killAfter) {
			return nil
		}
	}
}

func (s *session) runningQueries(ctx context.Context, sql string) (ids []string, err error) {
	err = s.execute(ctx, s.profile.listQueries, func(rows *Rows) error {
		find := func(name string) int {
			return slices.IndexFunc(rows.Names, func(have string) bool { return strings.EqualFold(strings.ReplaceAll(have, "_", ""), name) })
		}
		id, text := find("QueryId"), find("Statement")
		if id < 0 || text < 0 {
			return fmt.Errorf("the list of queries has the unknown columns %v", rows.Names)
		}
		return rows.eachRow(func(block *Block, row int) {
			if found := block.Columns[id].Text(row); block.Columns[text].Text(row) == sql && queryIDPattern.MatchString(found) {
				ids = append(ids, found)
			}
		})
	})
	return ids, err
}

// execute runs a statement of the client's own.
func (s *session) execute(ctx context.Context, sql string, consume func(*Rows) error) error {
	rows := &Rows{session: s, sql: sql}
	return rows.run(ctx, Statement{SQL: sql}, anyCall, consume)
}
