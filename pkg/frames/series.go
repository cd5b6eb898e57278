package frames

import (
	"slices"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Series is one labelled series of a result.
type Series struct {
	// Name is the value field's name: the measurement, the column, or its alias in SQL.
	Name string
	// Labels tell the series from every other one of the result.
	Labels data.Labels

	// Device is set in the tree model. Tags, in the table model, are the columns
	// that split the series, in order; a null tag has no label.
	Device sqltext.Path
	Tags   []string
	// Measurement, Aggregate, Alias and Properties (the series' own tags and attributes in the
	// tree model) are for the legend, whether or not they are labels.
	Measurement, Aggregate, Alias string
	Properties                    map[string]string
	Unit                          string
	// Merging says how several devices became this series, such as "sum of max". It is part of the default name.
	Merging string
	// IsOtherQuantity says that the aggregate is not in the measurement's unit, as a duration or a count.
	IsOtherQuantity bool

	// ValueLabels are the last of Tags. They are no tags, but the signals by whose held values the series is split.
	ValueLabels []string
	ValueTypes  []column.Type
	// Steps asks the panel for step lines.
	Steps bool
	// DownsampledFrom is nil unless the series is downsampled.
	DownsampledFrom *Totals
	// SortKey is the series' place in the result.
	SortKey SortKey
	// RowRanks, if set, holds the place that Top has given each row of a table.
	RowRanks []int
	// Times are in the server's ticks, ascending. They are nil for one value without a time.
	Times  []int64
	Values column.Column
}

// Take returns the series with only the given rows.
func (s Series) Take(rows []int) Series {
	if s.Times != nil {
		s.Times = column.Pick(s.Times, rows)
	}
	s.Values = s.Values.Take(rows)
	return s
}

// Sorted returns the series in order of time. Points at one time keep their order.
func (s Series) Sorted() Series {
	sorted := (&column.Points{Times: s.Times, Values: s.Values}).Sorted()
	s.Times, s.Values = sorted.Times, sorted.Values
	return s
}

// empty reports whether the series holds no value.
func (s Series) empty() bool {
	return s.Values.Len() == 0 || (s.Values.Nulls != nil && !slices.Contains(s.Values.Nulls, false))
}
