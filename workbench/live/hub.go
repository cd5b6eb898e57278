package live

import (
	"context"
	"log"
	"sync"
	"time"
)

// Source runs a channel's stream until it ends or ctx is done.
type Source func(ctx context.Context, publish func(packet []byte)) error

// backlog is how many packets a subscriber may fall behind before it is dropped.
const backlog = 1024

// Hub holds the running channels. It is safe for concurrent use.
type Hub struct {
	// Linger is how long a channel runs on without subscribers. What it sends meanwhile is lost,
	// and whoever subscribes meanwhile joins it in the middle.
	Linger time.Duration

	mu       sync.Mutex
	channels map[string]*channel
}

type channel struct {
	subscribers map[chan []byte]bool
	cancel      context.CancelFunc // nil while no stream runs
	departures  int
}

// Subscribe joins a channel, and starts source if the channel is not running.
// packets is closed if the subscriber falls too far behind.
func (h *Hub) Subscribe(id string, source Source) (packets <-chan []byte, leave func()) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.channels == nil {
		h.channels = map[string]*channel{}
	}
	c := h.channels[id]
	if c == nil {
		c = &channel{subscribers: map[chan []byte]bool{}}
		h.channels[id] = c
	}
	subscriber := make(chan []byte, backlog)
	c.subscribers[subscriber] = true
	if c.cancel == nil {
		ctx, cancel := context.WithCancel(context.Background())
		c.cancel = cancel
		go h.run(ctx, id, c, source)
	}
	return subscriber, func() { h.leave(id, c, subscriber) }
}

func (h *Hub) leave(id string, c *channel, subscriber chan []byte) {
	h.mu.Lock()
	defer h.mu.Unlock()
	delete(c.subscribers, subscriber)
	c.departures++
	departure := c.departures
	time.AfterFunc(h.Linger, func() {
		h.mu.Lock()
		defer h.mu.Unlock()
		if len(c.subscribers) == 0 && c.departures == departure && h.channels[id] == c {
			delete(h.channels, id)
			c.stop()
		}
	})
}

func (c *channel) stop() {
	if c.cancel != nil {
		c.cancel()
		c.cancel = nil
	}
}

// run repeats a failing stream. Subscribers hear neither of a failure nor of the end, as in Grafana.
func (h *Hub) run(ctx context.Context, id string, c *channel, source Source) {
	for delay := 100 * time.Millisecond; ; delay = min(2*delay, 5*time.Second) {
		err := source(ctx, func(packet []byte) { h.publish(c, packet) })
		if err == nil || ctx.Err() != nil {
			break
		}
		log.Printf("Channel %s failed, and will run again: %v", id, err)
		select {
		case <-time.After(delay):
		case <-ctx.Done():
			return
		}
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	c.stop()
}

func (h *Hub) publish(c *channel, packet []byte) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for subscriber := range c.subscribers {
		select {
		case subscriber <- packet:
		default:
			delete(c.subscribers, subscriber)
			close(subscriber)
		}
	}
}
