package column

import (
	"encoding/hex"
	"fmt"
	"math"
	"strconv"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Number returns row i as a float64: a boolean is 1 or 0, and text is NaN.
// A FLOAT keeps its binary value, as in the server's own arithmetic.
func (c *Column) Number(i int) float64 {
	switch c.Type {
	case Boolean:
		if c.Bools[i] {
			return 1
		}
		return 0
	case Int32, Date:
		return float64(c.Int32s[i])
	case Int64, Timestamp:
		return float64(c.Int64s[i])
	case Float:
		return float64(c.Float32s[i])
	case Double:
		return c.Float64s[i]
	default:
		return math.NaN()
	}
}

// IsNaN reports whether row i is a FLOAT or a DOUBLE that is not a number.
func (c *Column) IsNaN(i int) bool { return c.Type.Floating() && math.IsNaN(c.Number(i)) }

// Decimal returns row i as a float64. A FLOAT becomes the decimal it was written as: 0.1, not 0.10000000149.
func (c *Column) Decimal(i int) float64 {
	if c.Type != Float {
		return c.Number(i)
	}
	return Widen(c.Float32s[i])
}

// Widen returns the double nearest to the shortest decimal that reads back as value.
func Widen(value float32) float64 {
	// Readings of usual sizes are rounded to more and more digits, from six on, which is far quicker than printing them.
	// Below a power of two the values lie closer together, so there the nearest decimal need not be the one.
	const mantissa = 1<<23 - 1
	exact := float64(value)
	if size := math.Abs(exact); size >= 1e-3 && size < 1e6 && math.Float32bits(value)&mantissa != 0 {
		scale := 1.0
		for size*scale < 1e5 {
			scale *= 10
		}
		for ; ; scale *= 10 {
			if decimal := math.RoundToEven(exact*scale) / scale; float32(decimal) == value {
				return decimal
			}
		}
	}
	if exact == math.Trunc(exact) && math.Abs(exact) < 1e6 {
		return exact
	}
	var buffer [24]byte
	widened, _ := strconv.ParseFloat(string(strconv.AppendFloat(buffer[:0], float64(value), 'g', -1, 32)), 64)
	return widened
}

// Text returns row i as IoTDB prints it. A null is the empty string.
func (c *Column) Text(i int) string {
	if c.IsNull(i) {
		return ""
	}
	switch c.Type {
	case Boolean, Unknown:
		return strconv.FormatBool(c.Bools[i])
	case Int32:
		return strconv.Itoa(int(c.Int32s[i]))
	case Date:
		date := c.Int32s[i]
		return fmt.Sprintf("%04d-%02d-%02d", date/10000, date/100%100, date%100)
	case Int64, Timestamp:
		return strconv.FormatInt(c.Int64s[i], 10)
	case Float:
		return strconv.FormatFloat(float64(c.Float32s[i]), 'f', -1, 32)
	case Double:
		return strconv.FormatFloat(c.Float64s[i], 'f', -1, 64)
	case Blob:
		return "0x" + hex.EncodeToString([]byte(c.Strings[i]))
	default:
		return c.Strings[i]
	}
}

// AppendText adds the value that the server printed as text, as it does in
// the result to SELECT LAST.
func (c *Column) AppendText(text string) error {
	row := Column{Type: c.Type}
	var err error
	switch c.Type {
	case Boolean:
		row.Bools = make([]bool, 1)
		row.Bools[0], err = strconv.ParseBool(text)
	case Int32:
		var value int64
		value, err = strconv.ParseInt(text, 10, 32)
		row.Int32s = []int32{int32(value)}
	case Date:
		row.Int32s = make([]int32, 1)
		row.Int32s[0], err = parseDate(text)
	case Int64, Timestamp:
		row.Int64s = make([]int64, 1)
		row.Int64s[0], err = strconv.ParseInt(text, 10, 64)
	case Float:
		var value float64
		value, err = strconv.ParseFloat(text, 32)
		row.Float32s = []float32{float32(value)}
	case Double:
		row.Float64s = make([]float64, 1)
		row.Float64s[0], err = strconv.ParseFloat(text, 64)
	case Blob:
		row.Strings = []string{parseBlob(text)}
	case Unknown:
		row = nullRow
	default:
		row.Strings = []string{text}
	}
	if err != nil {
		return messages.UnreadableValue.With(text, c.Type, err)
	}
	c.Append(&row, 0, 1)
	return nil
}

func parseDate(text string) (int32, error) {
	var year, month, day int32
	if _, err := fmt.Sscanf(text, "%d-%d-%d", &year, &month, &day); err == nil {
		return year*10000 + month*100 + day, nil
	}
	packed, err := strconv.ParseInt(text, 10, 32)
	return int32(packed), err
}

func parseBlob(text string) string {
	if len(text) >= 2 && text[:2] == "0x" {
		if raw, err := hex.DecodeString(text[2:]); err == nil {
			return string(raw)
		}
	}
	return text
}

// Same reports whether row i equals row j of other, a column of the same type.
// Two NaNs are the same.
func (c *Column) Same(i int, other *Column, j int) bool {
	switch c.Type {
	case Int64, Timestamp:
		return c.Int64s[i] == other.Int64s[j]
	case Text, String, Blob:
		return c.Strings[i] == other.Strings[j]
	default:
		a, b := c.Number(i), other.Number(j)
		return a == b || (math.IsNaN(a) && math.IsNaN(b))
	}
}
