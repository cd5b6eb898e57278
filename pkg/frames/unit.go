package frames

import (
	"strings"
	"time"
)

// GrafanaUnit passes a unit on as it was written: Grafana shows one that it does not
// know as a suffix. But to Grafana, m is minutes.
func GrafanaUnit(unit string) string {
	if unit == "m" {
		return "lengthm"
	}
	return unit
}

// perHour gives what a unit, as a Grafana id or as text, adds up to in an hour.
var perHour = map[string]string{
	"watt": "watth", "kwatt": "kwatth", "megwatt": "mwatth", "amp": "amph", "litreh": "litre",
	"W": "Wh", "kW": "kWh", "MW": "MWh", "GW": "GWh", "A": "Ah", "kVA": "kVAh", "kvar": "kvarh",
}

var timeUnits = map[time.Duration]string{time.Second: "/s", time.Minute: "/min", time.Hour: "/h", 24 * time.Hour: "/d"}

// IntegralUnit returns the unit of a value times a length of time, or none where it does not know the right one.
func IntegralUnit(unit string, per time.Duration) string {
	if total, found := strings.CutSuffix(unit, timeUnits[per]); found && timeUnits[per] != "" {
		return GrafanaUnit(total)
	}
	if per == time.Hour {
		return perHour[unit]
	}
	return ""
}
