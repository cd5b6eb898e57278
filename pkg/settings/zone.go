package settings

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // Grafana's host may have no zone files
)

// offsetPattern matches the offsets that Java takes for a zone: +08:00, +8, UTC+0800, GMT-05:30.
var offsetPattern = regexp.MustCompile(`(?i)^(?:UTC|GMT|UT)?([+-])(\d{1,2})(?::?([0-5]\d))?$`)

func parseZone(name string) (*time.Location, error) {
	if name == "" || strings.EqualFold(name, "utc") || strings.EqualFold(name, "z") {
		return time.UTC, nil
	}
	if parts := offsetPattern.FindStringSubmatch(name); parts != nil {
		hours, _ := strconv.Atoi(parts[2])
		minutes, _ := strconv.Atoi(parts[3])
		seconds := (hours*60 + minutes) * 60
		if seconds > 18*3600 {
			return nil, errors.New("the offset is out of range")
		}
		if parts[1] == "-" {
			seconds = -seconds
		}
		return time.FixedZone(fmt.Sprintf("%s%02d:%02d", parts[1], hours, minutes), seconds), nil
	}
	if name == "Local" {
		return nil, errors.New("the zone would depend on Grafana's host")
	}
	return time.LoadLocation(name)
}
