package query

import (
	"fmt"
	"strings"
	"sync"
	"time"
	_ "time/tzdata" // Grafana's images and Windows may have no zone files.
)

// zones saves a file read for each query. Only real zones get in, so it stays small.
var zones sync.Map

// LoadZone finds a zone by its IANA name. Grafana's "browser" and "default",
// which reach the backend from a shared dashboard, give the fallback.
func LoadZone(name string, fallback *time.Location) (*time.Location, error) {
	switch strings.ToLower(name) {
	case "", "browser", "default":
		return fallback, nil
	case "utc":
		return time.UTC, nil
	}
	if zone, ok := zones.Load(name); ok {
		return zone.(*time.Location), nil
	}
	zone, err := time.LoadLocation(name)
	if err != nil || name == "Local" || strings.ContainsAny(name, `.\`) || strings.Contains(name, "//") {
		return nil, fmt.Errorf("The time zone %q is unknown. Use an IANA name such as Europe/Berlin, or UTC.", name)
	}
	zones.Store(name, zone)
	return zone, nil
}
