package fetch

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestEntriesExpireAfterTenMinutes(t *testing.T) {
	cache, start := NewCache(), time.Now()
	cache.put(&entry{key: "a", read: start})
	cache.now = func() time.Time { return start.Add(10*time.Minute - time.Second) }
	require.NotNil(t, cache.get("a"))
	cache.now = func() time.Time { return start.Add(10 * time.Minute) }
	require.Nil(t, cache.get("a"))
}

func TestTheCacheStaysWithinItsBudget(t *testing.T) {
	cache := NewCache()
	for _, key := range []string{"a", "b", "c", "d", "a", "e"} {
		cache.put(&entry{key: key, read: time.Now(), size: 16 << 20})
	}
	require.Equal(t, 64<<20, cache.size)
	require.Nil(t, cache.get("b"))
	require.NotNil(t, cache.get("a"))
}
