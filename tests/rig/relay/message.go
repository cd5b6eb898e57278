package relay

import (
	"context"

	"github.com/apache/thrift/lib/go/thrift"
)

// Decode reads a frame into the generated stubs' Args or Result struct.
func Decode[T any, P interface {
	*T
	thrift.TStruct
}](frame []byte) P {
	in, body := reader(frame), P(new(T))
	_, _, _, _ = in.ReadMessageBegin(context.Background())
	_ = body.Read(context.Background(), in)
	return body
}

// Reply makes an answer to the call, in the binary protocol.
func (c Call) Reply(result thrift.TStruct) []byte {
	_, _, sequence, _ := reader(c.Frame).ReadMessageBegin(context.Background())
	return encode(c.Method, thrift.REPLY, sequence, result)
}

// Request makes a call of the test's own, in the binary protocol.
func Request(method string, args thrift.TStruct) []byte { return encode(method, thrift.CALL, 0, args) }

func encode(method string, kind thrift.TMessageType, sequence int32, body thrift.TStruct) []byte {
	buffer := thrift.NewTMemoryBuffer()
	out := thrift.NewTBinaryProtocolConf(buffer, nil)
	_ = out.WriteMessageBegin(context.Background(), method, kind, sequence)
	_ = body.Write(context.Background(), out)
	return buffer.Bytes()
}
