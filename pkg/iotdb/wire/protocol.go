package wire

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"

	"github.com/apache/thrift/lib/go/thrift"
)

// memory is a Thrift transport over a byte buffer.
type memory struct{ thrift.TMemoryBuffer }

func newMemory() *memory {
	return &memory{thrift.TMemoryBuffer{Buffer: new(bytes.Buffer)}}
}

func (m *memory) point(at []byte) { *m.Buffer = *bytes.NewBuffer(at) }

func newProtocol(m *memory, compact bool) thrift.TProtocol {
	config := &thrift.TConfiguration{MaxMessageSize: MaxReply, TBinaryStrictRead: new(true)}
	if compact {
		return &inPlace{TProtocol: thrift.NewTCompactProtocolConf(m, config), memory: m, compact: true}
	}
	return &inPlace{TProtocol: thrift.NewTBinaryProtocolConf(m, config), memory: m}
}

// inPlace hands out binary fields without the copies that Thrift makes.
type inPlace struct {
	thrift.TProtocol
	memory  *memory
	compact bool
	depth   int
}

// A status can hold statuses, and the generated stubs would follow them until the stack overflows.
func (p *inPlace) ReadStructBegin(ctx context.Context) (string, error) {
	if p.depth++; p.depth > thrift.DEFAULT_RECURSION_DEPTH {
		return "", errors.New("structs are nested too deeply")
	}
	return p.TProtocol.ReadStructBegin(ctx)
}

func (p *inPlace) ReadStructEnd(ctx context.Context) error {
	p.depth--
	return p.TProtocol.ReadStructEnd(ctx)
}

func (p *inPlace) ReadBinary(ctx context.Context) ([]byte, error) {
	size, err := p.readSize(ctx)
	if err != nil {
		return nil, err
	}
	if size > uint64(p.memory.Len()) {
		return nil, io.ErrUnexpectedEOF
	}
	return p.memory.Next(int(size)), nil
}

func (p *inPlace) readSize(ctx context.Context) (uint64, error) {
	if p.compact {
		return binary.ReadUvarint(p.memory)
	}
	size, err := p.ReadI32(ctx)
	return uint64(uint32(size)), err
}
