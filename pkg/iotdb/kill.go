package iotdb

import (
	"context"
	"fmt"
	"math"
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
	// abandoned maps each *session that waits for nobody to its statement, as the server lists it.
	abandoned sync.Map
}

func newKiller(c *connector) *killer {
	return &killer{connector: c, turn: make(chan struct{}, 1)}
}

// kill works until answered ends, which it does when the victim's call returns.
func (k *killer) kill(ctx, answered context.Context, victim *Rows) {
	s := victim.session
	if s.profile.killQuery == "" {
		return
	}
	k.abandoned.Store(s, s.profile.listed(victim.sql))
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
	err := k.hunt(ctx, answered, victim)
	if kind := KindOf(err); kind == Permission || kind == Login {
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

func (k *killer) hunt(ctx, answered context.Context, victim *Rows) error {
	// Each model lists only its own queries.
	s, failed := k.connector.config.login(answered, victim.session.node, Statement{Model: victim.session.state.model}.state())
	if failed != nil {
		return failed
	}
	defer s.close()
	text := s.profile.listed(victim.sql)
	// A query is listed only once it has been parsed, so an empty list is not the end.
	for {
		abandoned, youngest := k.unanswered(text), time.Since(victim.started)-startSkew
		listed, err := s.runningQueries(ctx, text)
		if err != nil {
			return err
		}
		found := len(listed) > 0
		if len(listed) > min(abandoned, k.unanswered(text)) {
			// Someone waits for one of them, as after a refresh. Only its age can single ours out.
			oldest := time.Since(victim.started) + 10*time.Millisecond
			listed = slices.DeleteFunc(listed, func(q listedQuery) bool { return q.age < youngest || q.age > oldest })
			if len(listed) != 1 || !victim.session.conn.Unanswered() {
				return nil
			}
		}
		for _, q := range listed {
			// It fails if the query has just ended, which is as good.
			if s.execute(ctx, fmt.Sprintf(s.profile.killQuery, q.id), func(*Rows) error { return nil }) == nil {
				kills.WithLabelValues(k.connector.config.Name).Inc()
			}
		}
		if found || !sleep(answered, 4*killAfter) {
			return nil
		}
	}
}

type listedQuery struct {
	id string
	// age is the largest duration where the server does not give it.
	age time.Duration
}

var queryIDPattern = regexp.MustCompile(`^\w+$`)

func (s *session) runningQueries(ctx context.Context, text string) (listed []listedQuery, err error) {
	err = s.execute(ctx, s.profile.listQueries, func(rows *Rows) error {
		find := func(name string) int {
			return slices.IndexFunc(rows.Names, func(have string) bool { return strings.EqualFold(strings.ReplaceAll(have, "_", ""), name) })
		}
		id, statement, seconds := find("QueryId"), find("Statement"), find("ElapsedTime")
		if id < 0 || statement < 0 {
			return fmt.Errorf("the list of queries has the unknown columns %v", rows.Names)
		}
		return rows.eachRow(func(block *Block, row int) {
			q := listedQuery{id: block.Columns[id].Text(row), age: math.MaxInt64}
			if seconds >= 0 {
				q.age = time.Duration(block.Columns[seconds].Number(row) * float64(time.Second))
			}
			if block.Columns[statement].Text(row) == text && queryIDPattern.MatchString(q.id) {
				listed = append(listed, q)
			}
		})
	})
	return listed, err
}

// execute runs a statement of the client's own.
func (s *session) execute(ctx context.Context, sql string, consume func(*Rows) error) error {
	rows := &Rows{session: s, sql: sql}
	return rows.run(ctx, Statement{SQL: sql}, anyCall, consume)
}
