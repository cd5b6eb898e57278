package wire

import (
	"bytes"
	"context"
	"encoding/binary"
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
		return &inPlace{thrift.NewTCompactProtocolConf(m, config), m, true}
	}
	return &inPlace{thrift.NewTBinaryProtocolConf(m, config), m, false}
}

// inPlace hands out binary fields without the copies that Thrift makes.
type inPlace struct {
	thrift.TProtocol
	memory  *memory
	compact bool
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
