package query

import (
	"strings"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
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
		return nil, messages.UnknownZone.With(name)
	}
	return zone, nil
}
