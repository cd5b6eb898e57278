package limits

import (
	"context"
	"errors"
	"fmt"
)

const (
	// MaxSeries is the most series one query may return.
	MaxSeries = 20_000
	// maxMergedSeries is the most series of a table that one query may read to merge them into fewer.
	maxMergedSeries = 200_000
	// maxText is the most bytes of text one query may return.
	maxText = 256 << 20
	// valueSize is what a value costs with its time.
	valueSize = 16
)

// errNoSlot ends a statement whose answer grew large while all slots were
// taken. Waiting with a session in hand could starve those who have a slot.
var errNoSlot = errors.New("no slot for a large result")

// IsWaitingForMemory reports whether err makes a statement wait for a slot and run again. What it read must be dropped.
func IsWaitingForMemory(err error) bool { return errors.Is(err, errNoSlot) }

// Usage counts what one attempt at a statement keeps in memory.
type Usage struct {
	reader       *Reader
	values, text int64
}

// Add counts values and bytes of text before they are kept. An error must end the statement.
func (t *Usage) Add(values, text int) error {
	t.values += int64(values)
	t.text += int64(text)
	r := t.reader
	allValues, allText := r.values.Add(int64(values)), r.text.Add(int64(text))
	if allText > maxText {
		return fmt.Errorf("The result holds more than %d MB of text. Narrow the time range, or set a limit.", maxText>>20)
	}
	if err := r.CheckValues(allValues); err != nil {
		return err
	}
	if allValues*valueSize+allText > smallResult && !r.hasSlot.Load() && r.tryAcquireSlot() != nil {
		return errNoSlot
	}
	return nil
}

// Release gives back what was kept, once it has been aggregated into something smaller.
func (t *Usage) Release() {
	t.reader.values.Add(-t.values)
	t.reader.text.Add(-t.text)
	t.values, t.text = 0, 0
}

// Reserve counts values that are about to be made outside any statement, and waits for a slot if it must.
func (r *Reader) Reserve(ctx context.Context, values int64) error {
	if err := r.CheckValues(values); err != nil {
		return err
	}
	err := (&Usage{reader: r}).Add(int(values), 0)
	if errors.Is(err, errNoSlot) {
		return r.waitForSlot(ctx)
	}
	return err
}

// Release gives back values that were reserved.
func (r *Reader) Release(values int64) { r.values.Add(-values) }

// CheckAndAcquireSlot refuses values past maxValues, and waits for a slot for them. They are not counted toward
// the result.
func (r *Reader) CheckAndAcquireSlot(ctx context.Context, values int64) error {
	if err := r.CheckValues(values); err != nil {
		return err
	}
	return r.AcquireSlot(ctx, values)
}

// AcquireSlot waits for a slot if a result of that many values needs one.
func (r *Reader) AcquireSlot(ctx context.Context, values int64) error {
	if !IsLarge(values) {
		return nil
	}
	return r.waitForSlot(ctx)
}

// IsLarge reports whether a result of that many values needs a slot.
func IsLarge(values int64) bool { return values*valueSize > smallResult }

// CheckValues refuses a result of that many values if it is past maxValues.
func (r *Reader) CheckValues(values int64) error {
	if values <= r.maxValues {
		return nil
	}
	return &TooManyValues{Limit: r.maxValues}
}

// TooManyValues is the error of a result that is past its limit.
type TooManyValues struct{ Limit int64 }

func (e *TooManyValues) Error() string {
	return fmt.Sprintf("The result would hold more than %d values, the data source's limit. "+
		"Narrow the time range, pick fewer series, aggregate with a longer interval, or raise maxValues.", e.Limit)
}

// CheckSeries refuses a result of that many series if it is past MaxSeries.
func CheckSeries(series int) error {
	if series <= MaxSeries {
		return nil
	}
	return fmt.Errorf("The query matches more than %d series, which is the limit. Narrow the path or add a filter.",
		MaxSeries)
}

// CheckMergedSeries is CheckSeries for series that are merged into fewer.
func CheckMergedSeries(series int) error {
	if series <= maxMergedSeries {
		return nil
	}
	return fmt.Errorf("The query combines more than %d series, which is the limit. Add a filter.", maxMergedSeries)
}
