package wire

import (
	"bytes"
	"context"
	"encoding/binary"
	"io"
	"net"
	"os"
	"testing"

	"github.com/apache/iotdb-client-go/v2/common"
	"github.com/apache/iotdb-client-go/v2/rpc"
	"github.com/apache/thrift/lib/go/thrift"
	"github.com/stretchr/testify/require"
)

type fetchResult = rpc.IClientRPCServiceFetchResultsV2Result

// script is a socket that plays a reply, and times out once when stall bytes have been read.
type script struct {
	net.Conn
	reply []byte
	stall int
}

func (s *script) Write(p []byte) (int, error) { return len(p), nil }

func (s *script) Read(p []byte) (int, error) {
	if s.stall == 0 {
		s.stall = -1
		return 0, os.ErrDeadlineExceeded
	}
	if len(s.reply) == 0 {
		return 0, io.EOF
	}
	if s.stall > 0 {
		p = p[:min(len(p), s.stall)]
	}
	n := copy(p, s.reply)
	s.reply, s.stall = s.reply[n:], s.stall-n
	return n, nil
}

func framed(body []byte) []byte {
	return append(binary.BigEndian.AppendUint32(nil, uint32(len(body))), body...)
}

// encode writes a reply with Thrift's own protocols.
func encode(t testing.TB, compact bool, reply *rpc.TSFetchResultsResp) []byte {
	buffer := thrift.NewTMemoryBuffer()
	var out thrift.TProtocol = thrift.NewTBinaryProtocolConf(buffer, nil)
	if compact {
		out = thrift.NewTCompactProtocolConf(buffer, nil)
	}
	require.NoError(t, out.WriteMessageBegin(t.Context(), "fetch", thrift.REPLY, 1))
	require.NoError(t, (&fetchResult{Success: reply}).Write(t.Context(), out))
	return buffer.Bytes()
}

func asked(t testing.TB, socket *script, compact bool) *Conn {
	c := New(socket, compact)
	c.Limit = MaxReply
	require.NoError(t, c.Send(t.Context(), "fetch", &rpc.IClientRPCServiceGetPropertiesArgs{}))
	return c
}

func page(size int) *rpc.TSFetchResultsResp {
	return &rpc.TSFetchResultsResp{Status: &common.TSStatus{Code: 200}, QueryResult_: [][]byte{{1}, {}, bytes.Repeat([]byte("abc"), size)}}
}

func TestAReadResumesWhereverItWasInterrupted(t *testing.T) {
	for _, compact := range []bool{false, true} {
		reply := framed(encode(t, compact, page(50)))
		for stall := range reply {
			c := asked(t, &script{reply: reply, stall: stall}, compact)
			var result fetchResult
			require.ErrorIs(t, c.Receive(t.Context(), &result), os.ErrDeadlineExceeded)
			require.Equal(t, stall < 4, c.Unanswered())
			require.NoError(t, c.Receive(t.Context(), &result))
			require.Equal(t, page(50), result.Success)
			c.Release()
		}
	}
}

func TestMemoryFollowsTheBytesThatArrive(t *testing.T) {
	var result fetchResult
	large := page(trustedSize)
	require.NoError(t, asked(t, &script{reply: framed(encode(t, false, large)), stall: -1}, false).Receive(t.Context(), &result))
	require.True(t, bytes.Equal(large.QueryResult_[2], result.Success.QueryResult_[2]))

	c := asked(t, &script{reply: append(binary.BigEndian.AppendUint32(nil, MaxReply), "little"...), stall: -1}, false)
	require.ErrorIs(t, c.Receive(t.Context(), &result), io.ErrUnexpectedEOF)
	require.LessOrEqual(t, cap(*c.reply.body), 2*trustedSize)
}

func TestEndlessNestingIsRefused(t *testing.T) {
	// The head of a reply, its result, its status, and in each status a list of one status.
	reply := []byte("\x80\x01\x00\x02\x00\x00\x00\x05fetch\x00\x00\x00\x01" + "\x0c\x00\x00" + "\x0c\x00\x01")
	reply = append(reply, bytes.Repeat([]byte("\x0f\x00\x03\x0c\x00\x00\x00\x01"), 1000)...)
	err := asked(t, &script{reply: framed(reply), stall: -1}, false).Receive(t.Context(), &fetchResult{})
	require.ErrorIs(t, err, ErrGarbled)
	require.Regexp(t, "nested too deeply|depth limit", err.Error())
}

func FuzzReply(f *testing.F) {
	f.Add(encode(f, false, page(3)), false)
	f.Add(encode(f, true, page(3)), true)
	f.Fuzz(func(t *testing.T, body []byte, compact bool) {
		c := asked(t, &script{reply: framed(body), stall: -1}, compact)
		_ = c.Receive(context.Background(), &fetchResult{})
		require.False(t, c.Pending(), "a whole frame was not taken")
	})
}
