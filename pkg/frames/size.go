package frames

import (
	"unicode/utf8"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

const (
	// MaxSize is the most bytes of frames in one response. It stays under the 2 GiB that gRPC can send.
	MaxSize = 1900 << 20
	// maxText is the most bytes of text in one result.
	maxText = 256 << 20

	// Arrow takes up to this many bytes to describe a frame, and a field, beside their texts.
	frameOverhead = 1024
	fieldOverhead = 640
)

// Size returns how many bytes frames take when they are sent, or a little more. It allocates nothing.
func Size(result []*Frame) (bytes int) {
	for _, frame := range result {
		// Arrow writes the schema at the start of a file, and again at its end.
		bytes += frameOverhead + 2*frame.describingText()
		for i := range frame.Fields {
			bytes += fieldOverhead + frame.Fields[i].Values.Size()
		}
	}
	return bytes
}

// CheckSize refuses a result that is too large to send. Rows may share one text in memory, but each is sent with a copy.
func CheckSize(result []*Frame) error {
	text := 0
	for _, frame := range result {
		text += frame.describingText()
		for i := range frame.Fields {
			text += frame.Fields[i].Values.TextSize(0, frame.Len())
		}
	}
	if err := CheckText(int64(text)); err != nil {
		return err
	}
	if size := Size(result); size > MaxSize {
		return messages.ResultTooLarge.With(size >> 20)
	}
	return nil
}

// CheckText refuses a result with that many bytes of text if they are too many.
func CheckText(bytes int64) error {
	if bytes <= maxText {
		return nil
	}
	return messages.TooMuchText.With(maxText >> 20)
}

// describingText returns the bytes of the names, labels and notices, which a user or a server can make long.
func (f *Frame) describingText() int {
	bytes := len(f.Name) + escapedSize(f.Meta.ExecutedQueryString)
	for _, notice := range f.Meta.Notices {
		bytes += 2 * escapedSize(notice.Text) // Its code repeats the arguments.
	}
	for i := range f.Fields {
		field := &f.Fields[i]
		bytes += len(field.Name)
		for name, value := range field.Labels {
			bytes += escapedSize(name) + escapedSize(value)
		}
		if field.Config != nil {
			bytes += escapedSize(field.Config.DisplayNameFromDS) + escapedSize(field.Config.Unit)
		}
	}
	return bytes
}

// escapedSize returns the most bytes that a text takes in JSON, with its quotes and a separator.
func escapedSize(text string) int {
	size := len(text) + len(`"",`)
	for _, r := range text {
		switch {
		case r == '"', r == '\\':
			size++
		case r < ' ', r == '<', r == '>', r == '&', r == '\u2028', r == '\u2029', r == utf8.RuneError:
			size += len(`u0000`)
		}
	}
	return size
}
