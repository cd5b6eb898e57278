package frames

import (
	"context"
	"slices"

	"github.com/grafana/grafana-plugin-sdk-go/data"
)

// The columns that every table of episodes has, beside its time.
const (
	EpisodeEnd      = "timeEnd"
	EpisodeDuration = "duration"
	EpisodeCut      = "cut"
)

// episodeLink opens the dashboard on one row's time. Grafana fills in its variables.
var episodeLink = data.DataLink{
	Title: "Show this episode",
	URL: "/d/${__dashboard.uid}?from=${__data.fields.time.numeric}&to=${__data.fields.timeEnd.numeric}" +
		"&${__all_variables}",
}

// Episodes gives a table with a row for each episode. The times of the series are the starts, and the series include
// the three columns above.
func (c Clock) Episodes(ctx context.Context, budget Budget, series []Series, paging Paging) ([]*Frame, error) {
	result, err := c.Long(ctx, budget, series, paging)
	if err != nil {
		return nil, err
	}
	fields := result[0].Fields
	if len(fields) == 0 {
		return result, nil
	}
	take := func(name string) Field {
		// A tag may have the same name, and comes earlier.
		i := len(fields) - 1
		for fields[i].Name != name {
			i--
		}
		field := fields[i]
		fields = slices.Delete(fields, i, i+1)
		return field
	}
	end, duration, cut := take(EpisodeEnd), take(EpisodeDuration), take(EpisodeCut)
	start := fields[0]
	start.Name, start.Config, end.IsTime = "time", &data.FieldConfig{Links: []data.DataLink{episodeLink}}, true
	result[0].Fields = slices.Concat([]Field{start, end, duration}, fields[1:], []Field{cut})
	return result, nil
}
