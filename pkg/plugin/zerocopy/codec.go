package zerocopy

import (
	"github.com/grafana/grafana-plugin-sdk-go/genproto/pluginv2"
	"google.golang.org/grpc/encoding"
	grpcproto "google.golang.org/grpc/encoding/proto"
	"google.golang.org/grpc/mem"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
)

// Field numbers of Grafana's backend.proto, and of any protobuf map entry.
const (
	responsesField = 1 // in QueryDataResponse
	framesField    = 1 // in DataResponse
	keyField       = 1
	valueField     = 2
)

// gRPC allows codecs to be registered only while the program initialises.
func init() {
	encoding.RegisterCodecV2(codec{encoding.GetCodecV2(grpcproto.Name)})
}

type codec struct{ encoding.CodecV2 }

func (c codec) Marshal(message any) (mem.BufferSlice, error) {
	response, ok := message.(*pluginv2.QueryDataResponse)
	if !ok {
		return c.CodecV2.Marshal(message)
	}
	var out mem.BufferSlice
	for refID, result := range response.GetResponses() {
		value, err := marshalResult(result)
		if err != nil {
			return nil, err
		}
		key := field(keyField, mem.BufferSlice{mem.SliceBuffer(refID)})
		out = append(out, field(responsesField, append(key, field(valueField, value)...))...)
	}
	return out, nil
}

func marshalResult(result *pluginv2.DataResponse) (out mem.BufferSlice, err error) {
	var p *pendingResult
	if result.GetFormat() == pluginv2.DataFrameFormat_ARROW {
		if p, err = takePending(result.GetFrames()); err != nil {
			return nil, err
		}
	}
	if p == nil {
		whole, err := proto.Marshal(result)
		return mem.BufferSlice{mem.SliceBuffer(whole)}, err
	}
	for _, frame := range p.frames {
		pieces := make(mem.BufferSlice, len(frame))
		for i, piece := range frame {
			pieces[i] = mem.SliceBuffer(piece)
		}
		out = append(out, field(framesField, pieces)...)
	}
	result.Frames = nil
	rest, err := proto.Marshal(result)
	return append(out, p.notifyWhenSent(rest)), err
}

// field wraps content as a length-delimited protobuf field.
func field(number protowire.Number, content mem.BufferSlice) mem.BufferSlice {
	head := protowire.AppendVarint(protowire.AppendTag(nil, number, protowire.BytesType), uint64(content.Len()))
	return append(mem.BufferSlice{mem.SliceBuffer(head)}, content...)
}
