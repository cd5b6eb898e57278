package query

import (
	"cmp"
	"net/url"
	"strings"
	"time"
)

// Points says how many of a series' points Auto gives.
type Points int

const (
	// PixelPoints is enough points to draw the series.
	PixelPoints Points = iota
	// MostPoints is every point, or PixelPoints if those are too many.
	MostPoints
	// AllPoints is every point, or an error if those are too many.
	AllPoints
)

// pointsOfPanel holds the panels that calculate. Those with MostPoints need only a series' totals, which a
// downsampled one brings along.
var pointsOfPanel = map[string]Points{
	"stat": MostPoints, "gauge": MostPoints, "bargauge": MostPoints, "piechart": MostPoints,
	"histogram": AllPoints, "heatmap": AllPoints, "barchart": AllPoints, "xychart": AllPoints, "table": AllPoints,
}

var pointsByName = map[string]Points{"pixels": PixelPoints, "most": MostPoints, "all": AllPoints}

// notePrefix starts the note that the frontend sends with a request, in the form of a URL's query.
const notePrefix = "iotdb:"

// setPanel reads what the request says of its panel. It returns the zone of a query that names none.
func (q *Query) setPanel(s *stored, context Context) (*time.Location, error) {
	encoded, hasNote := strings.CutPrefix(context.Note, notePrefix)
	var note url.Values
	if hasNote {
		note, _ = url.ParseQuery(encoded) // What cannot be read is left out.
	}
	q.Points = pointsOfPanel[context.PanelType]
	if points, isKnown := pointsByName[note.Get("points")]; isKnown && q.Points != AllPoints {
		q.Points = points
	}

	zone, dashboardZone := cmp.Or(context.Zone, time.UTC), cmp.Or(note.Get("timezone"), s.text("dashboardTimezone"))
	// Grafana's server makes the request of a public dashboard from the stored query, and adds only the first of these.
	if isPublic := s.has("queryCachingTTL") && !s.has("datasourceId"); !isPublic || q.Purpose != Panel {
		return zone, nil
	}
	// No header marks an expression there. But the frontend runs, and sends its note, only in a panel without one.
	if !hasNote {
		q.Purpose = Expression
	}
	return LoadZone(dashboardZone, zone)
}

// Downsamples reports whether the builder fits the query's long series to the panel.
func (q Query) Downsamples() bool {
	return q.Builder.Read == Auto && q.Purpose == Panel && q.Format == TimeSeries
}

// NeedsOnlyChanges reports whether a point that repeats the value before it can be left out.
func (q Query) NeedsOnlyChanges() bool { return q.MarksStates && q.Format == TimeSeries }
