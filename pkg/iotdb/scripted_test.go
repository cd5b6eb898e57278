package iotdb_test

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/goleak"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// fakeCluster is a client and its scripted servers. Their clock is simulated.
type fakeCluster struct {
	t       *testing.T
	network scripted.Network
	client  *iotdb.Client

	mu sync.Mutex
	// down holds the address of each node that the client logged as down.
	down []string
}

// The statement that the tests read, with its right result and that of a query that has lost its time condition.
const rangedSQL = "select v from root.k.a where time >= 2000 and time < 4000"

var (
	rangedRead   = iotdb.Statement{SQL: rangedSQL}
	timesInRange = []int64{2000, 3000}
	allTimes     = []int64{1000, 2000, 3000, 4000}
)

func points(times []int64, delay time.Duration) scripted.Reply {
	v := scripted.Column{Name: "root.k.a.v", Type: "INT64"}
	for _, at := range times {
		v.Values = append(v.Values, at)
	}
	return scripted.Reply{Delay: delay, Times: times, Columns: []scripted.Column{v}}
}

// withCluster runs test with a server at each of the addresses.
func withCluster(t *testing.T, addresses []string, test func(t *testing.T, c *fakeCluster)) {
	synctest.Test(t, func(t *testing.T) {
		c := &fakeCluster{t: t, network: scripted.Network{}}
		for _, address := range addresses {
			c.network[address] = scripted.New(t, scripted.Release{})
		}
		c.answerAfter(0)
		test(t, c)
		// Lets the client finish with abandoned calls.
		time.Sleep(time.Minute)
	})
}

// connect makes the client. The addresses need not have a server.
func (c *fakeCluster) connect(timeout time.Duration, addresses ...string) {
	c.client = iotdb.New(iotdb.Config{
		Addresses: addresses, Password: "root", Timeout: timeout, Dial: c.network.Dial, Log: c,
	})
	c.t.Cleanup(c.client.Close)
}

// scriptAs makes every server answer reads with reply. For a user who is not an admin, a server
// refuses to list the DataNodes.
func (c *fakeCluster) scriptAs(admin bool, replicas int32, reply func() scripted.Reply) {
	dataNodes := scripted.Column{Name: "Status", Type: "TEXT"}
	for range c.network {
		// A cluster is slow to notice a dead node.
		dataNodes.Values = append(dataNodes.Values, "Running")
	}
	factors := scripted.Column{Name: "DataReplicationFactor", Type: "INT32", Values: []any{int32(1), replicas}}
	for _, server := range c.network {
		server.Script(func(request scripted.Request) scripted.Reply {
			switch {
			case request.SQL == "show databases":
				return scripted.Reply{Columns: []scripted.Column{factors}}
			case request.SQL == "show datanodes" && admin:
				return scripted.Reply{Columns: []scripted.Column{dataNodes}}
			case strings.HasPrefix(request.SQL, "show "):
				return scripted.Reply{Status: 803, Message: "Only the admin user can perform this operation"}
			}
			return reply()
		})
	}
}

// script is for an admin, on a cluster in which every node holds all data.
func (c *fakeCluster) script(reply func() scripted.Reply) {
	c.scriptAs(true, int32(len(c.network)), reply)
}

func (c *fakeCluster) answerAfter(delay time.Duration) {
	c.script(func() scripted.Reply { return points(timesInRange, delay) })
}

// inTurn gives the replies one after another, and then starts again.
func inTurn(replies ...scripted.Reply) func() scripted.Reply {
	var mu sync.Mutex
	next := 0
	return func() scripted.Reply {
		mu.Lock()
		defer mu.Unlock()
		reply := replies[next%len(replies)]
		next++
		return reply
	}
}

// until gives one reply for a while from now, and the other afterwards.
func until(while time.Duration, during, after scripted.Reply) func() scripted.Reply {
	end := time.Now().Add(while)
	return func() scripted.Reply {
		if time.Now().Before(end) {
			return during
		}
		return after
	}
}

func (c *fakeCluster) read() ([]int64, error) { return c.run(c.t.Context(), rangedRead) }

func (c *fakeCluster) run(ctx context.Context, statement iotdb.Statement) (times []int64, err error) {
	err = c.client.Read(ctx, statement, func(rows *iotdb.Rows) error {
		times = nil
		return rows.EachBlock(func(block *iotdb.Block) error {
			times = append(times, block.Times...)
			return nil
		})
	})
	return times, err
}

// sent counts how often the servers got the statement of read.
func (c *fakeCluster) sent() (n int) {
	for _, server := range c.network {
		n += len(server.Requests(rangedSQL))
	}
	return n
}

func (c *fakeCluster) markedDown() []string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.down
}

func (c *fakeCluster) Debug(string, ...any) {}

func (c *fakeCluster) Info(string, ...any) {}

func (c *fakeCluster) Warn(message string, pairs ...any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if message == "IoTDB node is down" {
		c.down = append(c.down, fmt.Sprint(pairs[1]))
	}
}
