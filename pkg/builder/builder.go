package builder

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/compile"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/expand"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/reduce"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

const (
	// defaultLogLines bounds a log that names no limit.
	defaultLogLines = 1000
	// listedStatements bounds the SQL that an answer carries.
	listedStatements = 20
)

// job is one query being answered.
type job struct {
	q      query.Query
	scope  expand.Scope
	reader *read.Reader
	// cache is nil when nothing may be reused.
	cache *Cache
	// preview lists the statements that read points, and does not run them.
	preview bool
	// database is the table model's, with its variables put in.
	database string
	// now is the present, in epoch milliseconds.
	now int64
	// counter is set for aggregates.
	counter reduce.Counter

	mu         sync.Mutex
	statements []string
	notices    []data.Notice
}

func newJob(reader *read.Reader, cache *Cache, q query.Query) *job {
	if q.SkipCache {
		cache = nil
	}
	return &job{q: q, scope: expand.NewScope(q, reader.Traits), reader: reader, cache: cache, now: time.Now().UnixMilli()}
}

// Run answers a builder query. cache may be nil.
func Run(ctx context.Context, reader *read.Reader, cache *Cache, q query.Query) ([]*frames.Frame, error) {
	j := newJob(reader, cache, q)
	series, err := j.series(ctx)
	if err != nil {
		return nil, err
	}
	answer := j.shape(series)
	if answer[0].Len() == 0 && q.Model == iotdb.Tree && q.Builder.Where != "" {
		j.notice(frames.Info("No point meets the condition. Check its names too: IoTDB takes an unknown one for a series without points."))
	}
	if answer[0].Len() == 0 && len(j.notices) == 0 && q.Purpose == query.Panel && j.readsOnlyTheRange() {
		j.notice(frames.Info("There is no point in the time range. Widen it, choose Latest, or turn on Carry in."))
	}
	return frames.Annotate(answer, strings.Join(j.listed(), ";\n"), j.notices...), nil
}

func (j *job) readsOnlyTheRange() bool {
	b := j.q.Builder
	unfiltered := b.Where == "" && len(b.Filters) == 0 && len(j.q.AdHocFilters) == 0
	return b.Read != query.Latest && !b.CarryIn && unfiltered && len(j.statements) > 0
}

// Preview returns the statements that Run would send on a first read.
func Preview(ctx context.Context, reader *read.Reader, cache *Cache, q query.Query) ([]string, error) {
	j := newJob(reader, cache, q)
	j.preview = true
	_, err := j.series(ctx)
	return j.listed(), err
}

func (j *job) series(ctx context.Context) ([]frames.Series, error) {
	var lines []line
	var err error
	switch read := j.q.Builder.Read; {
	case read == query.Aggregate:
		lines, err = j.aggregate(ctx)
	case read == query.Latest:
		lines, err = j.latest(ctx)
	case read == query.Auto && j.q.Purpose == query.Panel && j.q.Format == query.TimeSeries:
		lines, err = j.auto(ctx)
	default:
		lines, err = j.raw(ctx)
	}
	if iotdb.KindOf(err) == iotdb.Syntax && j.q.Builder.Where != "" {
		// All else in the statements is the plugin's own.
		return nil, fmt.Errorf("The condition %q is not valid SQL. %w", sqltext.Excerpt(j.q.Builder.Where), err)
	}
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(lines, func(a, b line) int { return a.rank.compare(b.rank) })
	series := make([]frames.Series, len(lines))
	for i := range lines {
		series[i] = lines[i].Series
	}
	return series, read.CheckSeries(len(series) / j.aggregatesEach())
}

func (j *job) aggregatesEach() int {
	if j.q.Builder.Read == query.Aggregate {
		return len(j.q.Builder.Aggregates)
	}
	return 1
}

// tabular reports whether the answer is rows. Rules and expressions always get labelled numbers.
func (j *job) tabular() bool { return j.q.Format != query.TimeSeries && !j.q.Computes() }

func (j *job) paging() frames.Paging {
	if !j.tabular() || j.q.LogVolume {
		return frames.Paging{}
	}
	paging := frames.Paging{Descending: j.q.Builder.Order == query.Descending, Limit: j.q.Builder.Limit}
	// In order of time, the rows of latest values would change places on each refresh.
	paging.ByDevice = j.q.Builder.Read == query.Latest && j.q.Format == query.Table && !j.q.NamesOrder
	if j.q.Format == query.Logs && paging.Limit == 0 {
		paging.Limit = defaultLogLines
	}
	return paging
}

func (j *job) shape(series []frames.Series) []*frames.Frame {
	clock := frames.Clock{Tick: j.reader.Traits.Tick, Zone: j.q.Zone}
	switch {
	case !j.tabular():
		return frames.Style{Clock: clock, Legend: j.q.Legend, Computes: j.q.Computes()}.Multi(series)
	case j.q.LogVolume:
		return clock.LogVolume(series, j.q.VolumeEdges(clock.Tick))
	case j.q.Format == query.Logs:
		return clock.Logs(series, j.paging())
	default:
		return clock.Long(series, j.paging())
	}
}

func (j *job) ticks(millis int64) int64 { return query.Ticks(millis, j.reader.Traits.Tick) }

func (j *job) millis(ticks int64) int64 { return query.Millis(ticks, j.reader.Traits.Tick) }

// span returns the dashboard's range.
func (j *job) span() compile.Span {
	return compile.Span{First: j.ticks(j.q.Range.From), Last: j.ticks(j.q.Range.End()) - 1}
}

// statement notes that sql runs.
func (j *job) statement(sql string, width int) iotdb.Statement {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.statements = append(j.statements, sql)
	return iotdb.Statement{SQL: sql, Model: j.q.Model, Database: j.database, Width: width}
}

func (j *job) listed() []string {
	if more := len(j.statements) - listedStatements; more > 0 {
		return append(j.statements[:listedStatements], fmt.Sprintf("-- and %d more statements like these", more))
	}
	return j.statements
}

func (j *job) notice(notice data.Notice) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if !slices.Contains(j.notices, notice) {
		j.notices = append(j.notices, notice)
	}
}
