package series

import (
	"cmp"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// episode is one row of a table's columns.
type episode struct{ table, row int }

// RankEpisodes applies Having and Top to each episode, across all devices. The series are the columns of the episodes.
func RankEpisodes(k *plan.Ranking, all []Series) (kept []Series, whyEmpty *messages.Message, err error) {
	tables, episodes := tablesOf(all)
	v, err := judge(k, len(episodes), func(i int, key string) (unit int, values []float64) {
		for c := range tables[episodes[i].table] {
			s, row := &tables[episodes[i].table][c], episodes[i].row
			if isColumnOf(s, key) && s.Values.Type.Countable() && s.Values.Has(row) {
				values = append(values, s.Values.Decimal(row))
			}
		}
		return i, values
	})
	rows, ranks := make([][]int, len(tables)), make([][]int, len(tables))
	for i, e := range episodes {
		if v.ranks[i] > 0 {
			rows[e.table], ranks[e.table] = append(rows[e.table], e.row), append(ranks[e.table], v.ranks[i])
		}
	}
	for table, columns := range tables {
		for _, s := range columns {
			if rows[table] != nil && !slices.Contains(k.Unlisted, s.Aggregate) {
				s.Series = s.Take(rows[table])
				s.RowRanks = ranks[table]
				kept = append(kept, s)
			}
		}
	}
	return kept, v.whyEmpty, err
}

// tablesOf returns the columns of each device and value, and their episodes in order of time.
func tablesOf(all []Series) (tables [][]Series, episodes []episode) {
	numbers := map[string]int{}
	for _, s := range inOrder(all) {
		table, isSeen := numbers[s.DeviceKey()]
		if !isSeen {
			table, numbers[s.DeviceKey()], tables = len(tables), len(tables), append(tables, nil)
			for row := range s.Times {
				episodes = append(episodes, episode{table, row})
			}
		}
		tables[table] = append(tables[table], s)
	}
	start := func(e episode) int64 { return tables[e.table][0].Times[e.row] }
	slices.SortStableFunc(episodes, func(a, b episode) int { return cmp.Compare(start(a), start(b)) })
	return tables, episodes
}

// isColumnOf takes duration for the episode's own length, and not for the aggregate of that name.
func isColumnOf(s *Series, key string) bool {
	if s.Aggregate == "" || key == frames.EpisodeDuration {
		return s.Name == key
	}
	return s.Aggregate == key
}
