package query

import (
	"fmt"
	"strings"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
)

// LoadZone finds a query's zone. Grafana's "browser" and "default",
// which reach the backend from a shared dashboard, give the fallback.
func LoadZone(name string, fallback *time.Location) (*time.Location, error) {
	switch strings.ToLower(name) {
	case "", "browser", "default":
		return fallback, nil
	}
	zone, found := calendar.FindZone(name)
	if !found {
		return nil, fmt.Errorf("The time zone %q is unknown. Use an IANA name such as Europe/Berlin, "+
			"an offset such as +08:00, or UTC.", name)
	}
	return zone, nil
}
