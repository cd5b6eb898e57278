package limits

import "github.com/native-iotdb/native-iotdb-datasource/pkg/messages"

const (
	// MaxSeries is the most series one query may return.
	MaxSeries = 20_000
	// maxMergedSeries is the most series of a table that one query may read to merge them into fewer.
	maxMergedSeries = 200_000
	// valueSize is what a value costs with its time.
	valueSize = 16
)

// CheckValues refuses a result of that many values if it is past maxValues.
func (r *Reader) CheckValues(values int64) error {
	if values <= r.maxValues {
		return nil
	}
	return &TooManyValues{Limit: r.maxValues}
}

// TooManyValues is the error of a result that is past its limit.
type TooManyValues struct{ Limit int64 }

func (e *TooManyValues) Error() string { return e.Unwrap().Error() }
func (e *TooManyValues) Unwrap() error { return messages.TooManyValues.With(e.Limit) }

// CheckSeries refuses a result of that many series if it is past MaxSeries.
func CheckSeries(series int) error {
	if series <= MaxSeries {
		return nil
	}
	return messages.TooManySeries.With(MaxSeries)
}

// CheckMergedSeries is CheckSeries for series that are merged into fewer.
func CheckMergedSeries(series int) error {
	if series <= maxMergedSeries {
		return nil
	}
	return messages.TooManyCombinedSeries.With(maxMergedSeries)
}
