package aggregate

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestAnAggregateIsFoundInAnyLetterCase(t *testing.T) {
	for typed, name := range map[string]string{"AVG": "avg", "timeavg": "timeAvg", "P99.9": "p99.9", "p0": "p0", "p100": "p100"} {
		assert.Equal(t, name, functionsOf(t, typed)[0].Name)
	}
	for _, typed := range []string{"", "mean", "p", "p101", "p-1", "p50.", "p1e1", "avg "} {
		_, err := Find(typed)
		assert.ErrorContains(t, err, "timeAvg", "the error for %q lists the aggregates", typed)
	}
}

func TestTheUnitOfAnAggregate(t *testing.T) {
	for _, c := range []struct {
		aggregate, unit string
		per             time.Duration
		want            string
	}{
		{"avg", "celsius", time.Second, "celsius"},
		{"increase", "kwatth", time.Second, "kwatth"},
		{"count", "celsius", time.Second, ""},
		{"variance", "celsius", time.Second, ""},
		{"rate", "kwatth", time.Hour, ""},
		{"timeOn", "bool", time.Second, "s"},
		{"share", "celsius", time.Second, "percentunit"},
		{"integral", "kwatt", time.Hour, "kwatth"},
		{"integral", "kW", time.Hour, "kWh"},
		{"integral", "kW", time.Second, ""},
		{"integral", "t/h", time.Hour, "t"},
		{"integral", "t/h", time.Minute, ""},
		{"integral", "m/s", time.Second, "lengthm"},
		{"integral", "bar", 15 * time.Minute, ""},
	} {
		assert.Equal(t, c.want, functionsOf(t, c.aggregate)[0].UnitOf(c.unit, c.per), "%+v", c)
	}
}
