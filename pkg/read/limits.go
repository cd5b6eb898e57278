package read

import (
	"context"
	"errors"
	"fmt"
)

const (
	// MaxSeries is the most series one query may return.
	MaxSeries = 20_000
	// maxText is the most bytes of text one query may return.
	maxText = 256 << 20
	// valueSize is what a value costs with its time.
	valueSize = 16
)

// errNoPlace ends a statement whose answer grew large while all places were
// taken. Waiting with a session in hand could starve those who have a place.
var errNoPlace = errors.New("no place for a large answer")

// Postponed reports whether err makes a statement wait for a place and run again. What it read must be dropped.
func Postponed(err error) bool { return errors.Is(err, errNoPlace) }

// Tally counts what one attempt at a statement keeps in memory.
type Tally struct {
	reader       *Reader
	values, text int64
}

// Keep counts values and bytes of text before they are kept. An error must end the statement.
func (t *Tally) Keep(values, text int) error {
	t.values += int64(values)
	t.text += int64(text)
	r := t.reader
	allValues, allText := r.values.Add(int64(values)), r.text.Add(int64(text))
	if allText > maxText {
		return fmt.Errorf("The answer holds more than %d MB of text. Narrow the time range, or set a limit.", maxText>>20)
	}
	if err := r.CheckValues(allValues); err != nil {
		return err
	}
	if allValues*valueSize+allText > smallAnswer && !r.placed.Load() && r.takePlace() != nil {
		return errNoPlace
	}
	return nil
}

// Return gives back what was kept, once it has been folded into something smaller.
func (t *Tally) Return() {
	t.reader.values.Add(-t.values)
	t.reader.text.Add(-t.text)
	t.values, t.text = 0, 0
}

// Reserve counts values that are about to be made outside any statement, and waits for a place if it must.
func (r *Reader) Reserve(ctx context.Context, values int64) error {
	if err := r.CheckValues(values); err != nil {
		return err
	}
	err := (&Tally{reader: r}).Keep(int(values), 0)
	if errors.Is(err, errNoPlace) {
		return r.awaitPlace(ctx)
	}
	return err
}

// Admit refuses values past maxValues, and waits for a place for them. They are not counted toward the answer.
func (r *Reader) Admit(ctx context.Context, values int64) error {
	if err := r.CheckValues(values); err != nil {
		return err
	}
	return r.Place(ctx, values)
}

// Place waits for a place if an answer of that many values needs one.
func (r *Reader) Place(ctx context.Context, values int64) error {
	if values*valueSize <= smallAnswer {
		return nil
	}
	return r.awaitPlace(ctx)
}

// CheckValues refuses an answer of that many values if it is past maxValues.
func (r *Reader) CheckValues(values int64) error {
	if values <= r.budget.maxValues {
		return nil
	}
	return fmt.Errorf("The answer would hold more than %d values, the data source's limit. "+
		"Narrow the time range, pick fewer series, aggregate with a longer interval, or raise maxValues.", r.budget.maxValues)
}

// CheckSeries refuses an answer of that many series if it is past MaxSeries.
func CheckSeries(series int) error {
	if series <= MaxSeries {
		return nil
	}
	return fmt.Errorf("The query matches more than %d series, which is the limit. Narrow the path or add a filter.", MaxSeries)
}
