package tsblock

import (
	"encoding/binary"
	"errors"
	"fmt"
)

// ErrCorrupt is wrapped by every error of this package.
var ErrCorrupt = errors.New("corrupt result block")

// cursor reads big-endian input. After the first failure it yields zeros, so
// that callers check err once a step.
type cursor struct {
	rest []byte
	err  error
}

func (c *cursor) fail(format string, args ...any) {
	if c.err == nil {
		c.err = fmt.Errorf("%w: %s", ErrCorrupt, fmt.Sprintf(format, args...))
	}
	c.rest = nil
}

func (c *cursor) take(n int) []byte {
	if n < 0 || n > len(c.rest) {
		c.fail("%d bytes are announced and %d are left", n, len(c.rest))
		return nil
	}
	taken := c.rest[:n]
	c.rest = c.rest[n:]
	return taken
}

func (c *cursor) byte() byte {
	if b := c.take(1); len(b) == 1 {
		return b[0]
	}
	return 0
}

// count reads an int32 that cannot be negative.
func (c *cursor) count() int {
	b := c.take(4)
	if len(b) != 4 {
		return 0
	}
	n := int32(binary.BigEndian.Uint32(b))
	if n < 0 {
		c.fail("a length is negative")
		return 0
	}
	return int(n)
}

// bits unpacks n bits, high bit first, into dst's memory, and counts those that equal truth.
func (c *cursor) bits(dst []bool, n int, truth byte) (out []bool, set int) {
	packed := c.take((n + 7) / 8)
	if c.err != nil {
		return dst[:0], 0
	}
	out = resize(dst, n)
	for i := range out {
		bit := packed[i>>3]>>(7-i&7)&1 ^ truth ^ 1
		out[i] = bit == 1
		set += int(bit)
	}
	return out, set
}

// resize returns n elements, whose content is undefined, in values' memory if it is large enough.
func resize[T any](values []T, n int) []T {
	if n > cap(values) {
		return make([]T, n)
	}
	return values[:n]
}
