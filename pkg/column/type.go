package column

import (
	"fmt"
	"strings"
)

// Type is an IoTDB data type. The values are the codes used on the wire.
type Type uint8

// The data types. Code 6 is a vector, which never reaches a client.
const (
	Boolean   Type = 0
	Int32     Type = 1
	Int64     Type = 2
	Float     Type = 3
	Double    Type = 4
	Text      Type = 5
	Unknown   Type = 7
	Timestamp Type = 8
	Date      Type = 9
	Blob      Type = 10
	String    Type = 11
	// Object is only seen on the wire. The client turns it into a String.
	Object Type = 12
)

var typeNames = map[Type]string{
	Boolean: "BOOLEAN", Int32: "INT32", Int64: "INT64", Float: "FLOAT", Double: "DOUBLE", Text: "TEXT",
	Unknown: "UNKNOWN", Timestamp: "TIMESTAMP", Date: "DATE", Blob: "BLOB", String: "STRING", Object: "OBJECT",
}

// ParseType reads a type's SQL name, in any letter case.
func ParseType(name string) (Type, bool) {
	for t, known := range typeNames {
		if strings.EqualFold(name, known) {
			return t, true
		}
	}
	return Unknown, false
}

// String returns the type's SQL name.
func (t Type) String() string {
	if name, ok := typeNames[t]; ok {
		return name
	}
	return fmt.Sprintf("type %d", uint8(t))
}

// Numeric reports whether the type is one of the four number types.
func (t Type) Numeric() bool { return t >= Int32 && t <= Double }

// Floating reports whether the type is FLOAT or DOUBLE, which can hold a NaN.
func (t Type) Floating() bool { return t == Float || t == Double }

// Textual reports whether the type holds readable text.
func (t Type) Textual() bool { return t == Text || t == String }

// Countable reports whether arithmetic makes sense on the type: a boolean is 1 or 0.
func (t Type) Countable() bool { return t.Numeric() || t == Boolean }
