package calendar

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestStretchesHoldTheBucketsOfTheGrid(t *testing.T) {
	from, end := time.Date(2023, 12, 30, 7, 0, 0, 0, time.UTC).UnixMilli(), time.Date(2025, 1, 2, 9, 0, 0, 0, time.UTC).UnixMilli()
	// Santiago's clock skips midnight, and Lord Howe's changes by half an hour.
	for _, name := range []string{"UTC", "Europe/Berlin", "America/Santiago", "Australia/Lord_Howe"} {
		zone, err := time.LoadLocation(name)
		require.NoError(t, err)
		for _, length := range []string{"7m", "30m", "1h", "90m", "2h", "12h", "1d", "3d", "1w", "1mo"} {
			step, err := ParseStep(length)
			require.NoError(t, err)
			clock := Clock{Step: step, Zone: zone}
			stretches := clock.Stretches(step, from, end, 20)
			var edges Grid
			for _, one := range stretches {
				require.Equal(t, one.Step, one.Width)
				for edge := one.Start; edge < one.End; edge += one.Step.Millis {
					edges = append(edges, edge)
				}
			}
			require.Equal(t, clock.Grid(from, end), append(edges, stretches[len(stretches)-1].End), "%s in %s", length, name)
		}
	}
}
