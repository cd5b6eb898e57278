package query

import (
	"encoding/json"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
)

// Query is a stored query with its defaults filled in, and the request it came with.
type Query struct {
	Kind     Kind
	Model    iotdb.Model
	SQL      string
	Database string
	Format   Format
	Legend   string
	Live     bool
	// TimeShift is how much earlier to read, or empty.
	TimeShift string
	Builder   Builder
	// KeepTable gives rules and expressions a query in the table format as that table.
	KeepTable bool
	// NamesOrder says that the builder's order is stored, and not the default.
	NamesOrder bool
	// LogVolume asks for the number of log lines over time, in place of the lines.
	LogVolume bool
	// MarksStates is set for an annotation that marks each run of one value as a region.
	MarksStates bool
	// Lookup is set for KindLookup.
	Lookup *Lookup
	// Misspelt holds the stored fields that get a warning.
	Misspelt []Misspelling

	// Official is the whole JSON of a query that the official plugin stored, and
	// OfficialVariable the text of one of its variables. With either, only
	// Variables, AdHocFilters, Database's default and the request's fields are set.
	Official         json.RawMessage
	OfficialVariable string

	Variables map[string][]string
	// CustomAll names the variables whose value is a custom All value.
	CustomAll    []string
	AdHocFilters []Filter
	// GroupByKeys are the keys that the dashboard's Group by variable holds.
	GroupByKeys []string

	Zone  *time.Location `json:"-"`
	Range Range
	// Interval and MaxDataPoints are the panel's, and always positive.
	Interval      time.Duration
	MaxDataPoints int64
	Purpose       Purpose
	Points        Points
	// SkipCache says that nothing may be reused from an earlier read.
	SkipCache bool
	// AllowJexl lets the query call jexl(), which runs a script on the server.
	AllowJexl bool
}

// Builder holds the builder's fields. Its text fields may hold variables.
type Builder struct {
	Series  []string
	Table   string
	Columns []string
	// SplitBy is nil for all tags, and empty for none.
	SplitBy      []string
	Level        []int
	Read         Read
	Aggregates   []string
	Interval     string
	Offset       string
	WholeBuckets bool
	Fill         Fill
	FillFor      string
	Where        string
	Filters      []Filter
	// Both are false if the query leaves Start from last value to each aggregate.
	CarryIn, NoCarryIn bool
	// RestartBelow is empty for the default.
	RestartBelow string
	// Limit is 0 for none.
	Limit int
	Order Order

	// While and WhileExpressions hold conditions on held values. ByValue holds the signals or expressions whose values
	// split the series.
	While            []Filter
	WhileExpressions []string
	ByValue          []string
	// SignalTag is the tag in which a narrow table keeps the names of its signals.
	SignalTag string
	HoldFor   string
	Between   Between
	Per       string
	Rollover  string
	Steps     bool
	// MergeWithin and MinDuration are for episodes.
	MergeWithin, MinDuration string

	Formulas []Formula
	// Combine is empty unless devices are worked out alone and then combined.
	Combine string
	// Top is nil for all series.
	Top        *Top
	Having     []Filter
	Window     string
	Cumulative bool
}

// Filter is one of the builder's filters, or one of the dashboard's.
type Filter struct {
	Key      string
	Operator string
	// Values holds `values`, or else the one `value`. It is never empty.
	Values []string
	// Literal says that the values come from the data, as the dashboard's do, and so hold no variables.
	Literal bool
}

// Format is the shape of the result.
type Format string

// HasRows reports whether the format gives a row for each device and time, and not series.
func (f Format) HasRows() bool { return f == Table || f == Logs }

// Read is how the builder reads points.
type Read string

// Fill is what the builder puts into an empty bucket.
type Fill string

// Order is the order of rows in time.
type Order string

// The choices of each field.
const (
	TimeSeries Format = "timeseries"
	Table      Format = "table"
	Logs       Format = "logs"
	Wide       Format = "wide"

	Auto      Read = "auto"
	Raw       Read = "raw"
	Aggregate Read = "aggregate"
	Latest    Read = "latest"
	Sampled   Read = "sampled"
	Episodes  Read = "episodes"

	FillNone     Fill = "none"
	FillPrevious Fill = "previous"
	FillLinear   Fill = "linear"
	FillZero     Fill = "zero"

	Ascending  Order = "asc"
	Descending Order = "desc"
)

// Purpose is what the result is for.
type Purpose int

// The purposes.
const (
	Panel Purpose = iota
	Alert
	Expression
	Annotation
	Variable
)

// NeedsNumericSeries reports whether Grafana's server does arithmetic on the result,
// which then must hold labelled numbers only.
func (p Purpose) NeedsNumericSeries() bool { return p == Alert || p == Expression }

// NeedsNumericSeries reports whether the query is for a rule or an expression, and does not keep its table.
func (q Query) NeedsNumericSeries() bool {
	return q.Purpose.NeedsNumericSeries() && (!q.KeepTable || q.Format != Table)
}
