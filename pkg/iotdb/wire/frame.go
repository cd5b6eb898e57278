package wire

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"sync"
	"sync/atomic"
)

// trustedSize is how much is allocated on the word of a frame's header. A
// larger frame's buffer grows as its bytes really arrive.
const trustedSize = 4 << 20

// buffers lets idle connections hold no memory.
var buffers = sync.Pool{New: func() any { return new([]byte) }}

// SizeError reports a frame above the limit. From a port that is not Thrift,
// Head tells what it speaks.
type SizeError struct {
	Head  [4]byte
	Limit int
}

// Size returns the announced size in bytes.
func (e *SizeError) Size() int64 { return int64(binary.BigEndian.Uint32(e.Head[:])) }

func (e *SizeError) Error() string {
	return fmt.Sprintf("a reply of %d bytes is above the limit of %d", e.Size(), e.Limit)
}

// frame is an incoming message. It remembers how far it got.
type frame struct {
	head     [4]byte
	headRead int
	body     *[]byte
	// awaited is set from a call until its reply's head arrives.
	awaited atomic.Bool
}

// read returns the next frame's body, which is valid until the next read or release.
func (f *frame) read(r io.Reader, limit int) ([]byte, error) {
	if f.headRead < len(f.head) {
		n, err := io.ReadFull(r, f.head[f.headRead:])
		if f.headRead += n; err != nil {
			return nil, err
		}
		f.awaited.Store(false)
		if f.body == nil {
			f.body = buffers.Get().(*[]byte)
		}
		*f.body = (*f.body)[:0]
	}
	announced := int64(binary.BigEndian.Uint32(f.head[:]))
	if announced > int64(limit) {
		return nil, &SizeError{Head: f.head, Limit: limit}
	}
	size := int(announced)
	for body := *f.body; len(body) < size; {
		body = slices.Grow(body, min(size-len(body), max(trustedSize, len(body))))
		n, err := io.ReadFull(r, body[len(body):min(cap(body), size)])
		body = body[:len(body)+n]
		if *f.body = body; err != nil {
			return nil, err
		}
	}
	f.headRead = 0
	return *f.body, nil
}

func (f *frame) release() {
	if f.body == nil || f.headRead > 0 {
		return
	}
	if cap(*f.body) <= 2*trustedSize {
		buffers.Put(f.body)
	}
	f.body = nil
}
