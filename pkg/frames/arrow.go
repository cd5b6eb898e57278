package frames

import (
	"bytes"
	"encoding/json"
	"fmt"
	"sync"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Encoded is a frame as an Arrow file, in pieces. The large pieces are the
// frame's own columns, not copies of them.
type Encoded [][]byte

// Size returns the file's length in bytes.
func (e Encoded) Size() int {
	size := 0
	for _, piece := range e {
		size += len(piece)
	}
	return size
}

// maxBatch is the most bytes that Arrow's reader accepts in one record batch. Grafana fails the whole request on more.
const maxBatch = 256 << 20

// Encode writes the frame as the SDK would, but in as many record batches as its reader needs.
func (f *Frame) Encode(refID string) (Encoded, error) { return f.encode(refID, maxBatch) }

func (f *Frame) encode(refID string, batchSize int) (Encoded, error) {
	for i := range f.Fields {
		if field := &f.Fields[i]; field.Values.Len() != f.Len() {
			return nil, fmt.Errorf("field %q has %d rows in a frame of %d", field.Name, field.Values.Len(), f.Len())
		}
	}
	batches, err := f.split(batchSize)
	if err != nil {
		return nil, err
	}
	out, schema := spareWriters.Get().(*pieces), f.schema(refID)
	defer out.release()
	writer, err := ipc.NewFileWriter(out, ipc.WithSchema(schema))
	for i := 0; i < len(batches) && err == nil; i++ {
		arrays := make([]arrow.Array, len(f.Fields))
		for k := range arrays {
			arrays[k] = toArray(&batches[i].Fields[k].Values, schema.Field(k).Type)
			out.share(arrays[k])
		}
		err = writer.Write(array.NewRecordBatch(schema, arrays, int64(batches[i].Len())))
	}
	if err == nil {
		err = writer.Close()
	}
	return append(out.done, out.takeOpen()), err
}

// schema describes the frame. The metadata keys are the SDK's wire format.
func (f *Frame) schema(refID string) *arrow.Schema {
	fields := make([]arrow.Field, len(f.Fields))
	for i := range f.Fields {
		field := &f.Fields[i]
		kind, browserType := typeOf(field)
		keys, values := make([]string, 0, 3), make([]string, 0, 3)
		if field.Config != nil {
			keys, values = append(keys, "config"), append(values, toJSON(field.Config))
		}
		if field.Labels != nil {
			keys, values = append(keys, "labels"), append(values, toJSON(map[string]string(field.Labels)))
		}
		metadata := arrow.NewMetadata(append(keys, "tstype"), append(values, browserType))
		fields[i] = arrow.Field{Name: field.Name, Type: kind, Nullable: field.Values.Nulls != nil, Metadata: metadata}
	}
	metadata := arrow.NewMetadata([]string{"meta", "name", "refId"}, []string{toJSON(&f.Meta), f.Name, refID})
	return arrow.NewSchema(fields, &metadata)
}

// split halves the rows until each part takes at most batchSize bytes. The parts share the frame's memory.
func (f *Frame) split(batchSize int) ([]*Frame, error) {
	// A field has up to three buffers, and Arrow pads each.
	const padding = 3 * 64
	size, rows := 0, f.Len()
	for i := range f.Fields {
		size += f.Fields[i].Values.Size() + padding
	}
	switch {
	case rows == 0:
		return nil, nil
	case size <= batchSize:
		return []*Frame{f}, nil
	case rows == 1:
		return nil, messages.RowTooLarge.With(batchSize >> 20)
	}
	first, err := f.slice(0, rows/2).split(batchSize)
	if err != nil {
		return nil, err
	}
	second, err := f.slice(rows/2, rows).split(batchSize)
	return append(first, second...), err
}

// slice returns the values of rows [from, to).
func (f *Frame) slice(from, to int) *Frame {
	part := &Frame{Fields: make([]Field, len(f.Fields))}
	for i := range f.Fields {
		part.Fields[i].Values = f.Fields[i].Values.Slice(from, to)
	}
	return part
}

// SDK converts the frame for the routes that send JSON: resources and live tails.
func (f *Frame) SDK() (*data.Frame, error) {
	encoded, err := f.Encode("")
	if err != nil {
		return nil, err
	}
	return data.UnmarshalArrowFrame(bytes.Join(encoded, nil))
}

// toJSON encodes metadata, which this plugin builds from strings alone.
func toJSON(value any) string {
	encoded, _ := json.Marshal(value)
	return string(encoded)
}

// pieces collects what Arrow writes. It copies, except for the large buffers
// of the frame itself, which do not change.
type pieces struct {
	shared map[*byte]bool
	done   Encoded
	// open grows by many small writes, so its memory serves one frame after another.
	open []byte
}

var spareWriters = sync.Pool{New: func() any { return &pieces{shared: map[*byte]bool{}} }}

func (p *pieces) release() {
	clear(p.shared)
	p.done, p.open = nil, p.open[:0]
	spareWriters.Put(p)
}

// takeOpen returns what has been written since the last large buffer.
func (p *pieces) takeOpen() []byte {
	written := bytes.Clone(p.open)
	p.open = p.open[:0]
	return written
}

func (p *pieces) share(values arrow.Array) {
	const minSharedBytes = 4096
	for _, buffer := range values.Data().Buffers() {
		if buffer != nil && buffer.Len() >= minSharedBytes {
			p.shared[&buffer.Bytes()[0]] = true
		}
	}
}

func (p *pieces) Write(b []byte) (int, error) {
	if len(b) > 0 && p.shared[&b[0]] {
		p.done = append(p.done, p.takeOpen(), b)
	} else {
		p.open = append(p.open, b...)
	}
	return len(b), nil
}
