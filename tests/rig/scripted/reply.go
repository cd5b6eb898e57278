package scripted

import "time"

// Request is one statement, and the state of the session that sent it.
type Request struct {
	At  time.Time
	SQL string
	// Dialect is tree or table.
	Dialect  string
	Database string
	Zone     string
}

// Reply says how the server answers a statement. The zero value is a success without a result.
type Reply struct {
	// Delay passes before the first page.
	Delay time.Duration

	// Times is the tree model's implicit Time column. It is nil for a result without one.
	Times   []int64
	Columns []Column

	// Status, if set, is the code that the statement fails with, and Message is its text.
	Status  int32
	Message string
	// Throw answers with a Thrift exception.
	Throw bool
	// Drop closes the connection in place of an answer.
	Drop bool
	// GoodPages is how many pages are sent before Status, Throw or Drop takes effect.
	GoodPages int
}

// Column is one column of a result.
type Column struct {
	Name string
	// Type is IoTDB's name for it, such as DOUBLE.
	Type string
	// Values holds nil, or the bool, int32, int64, float32, float64 or string that the type is stored as.
	Values []any
}

func (r Reply) rows() int {
	if len(r.Columns) == 0 {
		return 0
	}
	return len(r.Columns[0].Values)
}
