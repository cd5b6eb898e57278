package fetch

import (
	"container/list"
	"sync"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
)

const (
	// cacheBytes is the memory that a data source spends on buckets.
	cacheBytes = 64 << 20
	// cacheLife bounds how long a change that the check cannot see stays hidden.
	cacheLife = 10 * time.Minute
)

// Cache keeps finished buckets from one refresh to the next. The entries that
// were used longest ago make room for new ones.
type Cache struct {
	now func() time.Time

	mu      sync.Mutex
	entries map[string]*list.Element
	recent  list.List
	size    int
}

// entry never changes once it is stored.
type entry struct {
	key     string
	grid    calendar.Grid
	buckets DeviceBuckets
	// source is set for buckets that are derived from several signals.
	source *fingerprint
	// read is when its oldest bucket was read.
	read time.Time
	size int
}

// NewCache returns an empty cache.
func NewCache() *Cache {
	return &Cache{now: time.Now, entries: map[string]*list.Element{}}
}

func (c *Cache) get(key string) *entry {
	c.mu.Lock()
	defer c.mu.Unlock()
	if element := c.entries[key]; element != nil && !c.expired(element) {
		return element.Value.(*entry)
	}
	return nil
}

func (c *Cache) put(e *entry) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if old := c.entries[e.key]; old != nil {
		c.remove(old)
	}
	c.entries[e.key] = c.recent.PushFront(e)
	c.size += e.size
	for oldest := c.recent.Back(); oldest != nil && (c.size > cacheBytes || c.expired(oldest)); oldest = c.recent.Back() {
		c.remove(oldest)
	}
}

func (c *Cache) expired(element *list.Element) bool {
	return c.now().Sub(element.Value.(*entry).read) >= cacheLife
}

func (c *Cache) remove(element *list.Element) {
	e := c.recent.Remove(element).(*entry)
	delete(c.entries, e.key)
	c.size -= e.size
}
