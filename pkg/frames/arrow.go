package frames

import (
	"bytes"
	"encoding/json"
	"fmt"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/grafana/grafana-plugin-sdk-go/data"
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

// Encode writes the frame as the SDK would: the metadata keys are its wire format.
func (f *Frame) Encode(refID string) (Encoded, error) {
	out := &pieces{shared: map[*byte]bool{}}
	fields, arrays := make([]arrow.Field, len(f.Fields)), make([]arrow.Array, len(f.Fields))
	for i := range f.Fields {
		field := &f.Fields[i]
		if field.Values.Len() != f.Len() {
			return nil, fmt.Errorf("field %q has %d rows in a frame of %d", field.Name, field.Values.Len(), f.Len())
		}
		var browserType string
		arrays[i], browserType = toArray(field)
		out.share(arrays[i])
		metadata := map[string]string{"tstype": browserType}
		if field.Labels != nil {
			metadata["labels"] = toJSON(map[string]string(field.Labels))
		}
		if field.Config != nil {
			metadata["config"] = toJSON(field.Config)
		}
		fields[i] = arrow.Field{
			Name: field.Name, Type: arrays[i].DataType(), Nullable: field.Values.Nulls != nil,
			Metadata: arrow.MetadataFrom(metadata),
		}
	}
	metadata := arrow.MetadataFrom(map[string]string{"name": f.Name, "refId": refID, "meta": toJSON(&f.Meta)})
	schema := arrow.NewSchema(fields, &metadata)
	writer, err := ipc.NewFileWriter(out, ipc.WithSchema(schema))
	if err == nil && f.Len() > 0 {
		err = writer.Write(array.NewRecordBatch(schema, arrays, int64(f.Len())))
	}
	if err == nil {
		err = writer.Close()
	}
	return append(out.done, out.open), err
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
	open   []byte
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
		p.done, p.open = append(p.done, p.open, b), nil
	} else {
		p.open = append(p.open, b...)
	}
	return len(b), nil
}
