package aggregate

import (
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
)

// Unit is what an aggregate's values are measured in.
type Unit int

// The units.
const (
	SeriesUnit Unit = iota
	NoUnit
	Seconds
	Fraction
	UnitTimesTime
)

// UnitOf returns the Grafana unit of the function's values, given that of the series and the time unit of an integral.
func (f Function) UnitOf(seriesUnit string, per time.Duration) string {
	switch f.Unit {
	case NoUnit:
		return ""
	case Seconds:
		return "s"
	case Fraction:
		return "percentunit"
	case UnitTimesTime:
		return frames.IntegralUnit(seriesUnit, per)
	default:
		return seriesUnit
	}
}
