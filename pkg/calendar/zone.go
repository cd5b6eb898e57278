package calendar

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
	_ "time/tzdata" // Grafana's images and Windows may have no zone files.
)

// offsetForm matches the offsets that Java takes for a zone: +08:00, +8, UTC+0800, GMT-05:30.
var offsetForm = regexp.MustCompile(`(?i)^(?:UTC|GMT|UT)?([+-])(\d{1,2})(?::?([0-5]\d))?$`)

// zones saves a file read for each query. Only real zones get in, so it stays small.
var zones sync.Map

// FindZone reads an IANA name or an offset. An empty name is UTC. The zone's own name is one that IoTDB takes.
func FindZone(name string) (zone *time.Location, found bool) {
	if name == "" || strings.EqualFold(name, "utc") || strings.EqualFold(name, "z") {
		return time.UTC, true
	}
	if parts := offsetForm.FindStringSubmatch(name); parts != nil {
		hours, _ := strconv.Atoi(parts[2])
		minutes, _ := strconv.Atoi(parts[3])
		seconds := (hours*60 + minutes) * 60
		if seconds > 18*3600 {
			return nil, false
		}
		if parts[1] == "-" {
			seconds = -seconds
		}
		return time.FixedZone(fmt.Sprintf("%s%02d:%02d", parts[1], hours, minutes), seconds), true
	}
	if known, ok := zones.Load(name); ok {
		return known.(*time.Location), true
	}
	// Local would depend on Grafana's host, and Go takes any other name for a file's path.
	if name == "Local" || strings.ContainsAny(name, `.\`) || strings.Contains(name, "//") {
		return nil, false
	}
	zone, err := time.LoadLocation(name)
	if err == nil {
		zones.Store(name, zone)
	}
	return zone, err == nil
}
