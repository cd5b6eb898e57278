package aggregate

import (
	"strings"
	"time"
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

// perHour gives what a unit, as a Grafana id or as text, adds up to in an hour.
var perHour = map[string]string{
	"watt": "watth", "kwatt": "kwatth", "megwatt": "mwatth", "amp": "amph", "litreh": "litre",
	"W": "Wh", "kW": "kWh", "MW": "MWh", "GW": "GWh", "A": "Ah", "kVA": "kVAh", "kvar": "kvarh",
}

var timeUnits = map[time.Duration]string{time.Second: "/s", time.Minute: "/min", time.Hour: "/h", 24 * time.Hour: "/d"}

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
		return integralUnit(seriesUnit, per)
	default:
		return seriesUnit
	}
}

// integralUnit gives no unit where it does not know the right one.
func integralUnit(unit string, per time.Duration) string {
	if total, found := strings.CutSuffix(unit, timeUnits[per]); found && timeUnits[per] != "" {
		if total == "m" {
			return "lengthm" // To Grafana, m is minutes.
		}
		return total
	}
	if per == time.Hour {
		return perHour[unit]
	}
	return ""
}
