package engine

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/memory"
)

// newYear is the time 0 of a script: a Monday's midnight in UTC, 2024-01-01.
const newYear = 1_704_067_200_000

func TestScriptsInMemory(t *testing.T) {
	for name, examples := range readScripts(t) {
		t.Run(name, func(t *testing.T) {
			for _, e := range examples {
				now := time.Now().UnixMilli()
				for _, with := range []builder.Builder{{}, {Off: builder.AllSpeedUps}, {ChunkRows: 1}} {
					for _, isTable := range []bool{false, true} {
						e.run(t, inMemory(t, &memory.Plant{BlockRows: with.ChunkRows}, isTable, now-now%1000, with), now)
					}
				}
			}
		})
	}
}

func TestEachAggregateIsInAScript(t *testing.T) {
	var stored strings.Builder
	for _, e := range slices.Concat(slices.Collect(maps.Values(readScripts(t)))...) {
		for _, s := range e.steps {
			if s.query != nil && s.query.failure == "" {
				stored.WriteString(s.query.fields)
			}
		}
	}
	for _, f := range aggregate.Functions {
		require.Regexp(t, `"aggregates": \[[^\]]*"`+f.Name+`"`, stored.String())
	}
}

func TestScriptsOnServers(t *testing.T) {
	t.Parallel()
	scripts := readScripts(t)
	targets := []target{{rig.V2, false}, {rig.V2Micro, false}, {rig.V1, false}, {rig.V012, false}, {rig.V2, true}, {rig.V2Nano, true}}
	eachTarget(t, targets, func(t *testing.T, on target) {
		source := rig.Open(t, on.server)
		for name, examples := range scripts {
			t.Run(name, func(t *testing.T) {
				for _, e := range examples {
					e.run(t, on.newPlant(t, source.In(t)), time.Now().UnixMilli())
				}
			})
		}
	})
}

func (e *example) run(t *testing.T, p plant, now int64) {
	origin := int64(newYear)
	if e.now != nil {
		origin = now - now%1000 - *e.now
	}
	var entries []rig.JSON
	for _, s := range e.steps {
		switch {
		case !strings.HasPrefix(p.name, e.only):
		case s.signal != "":
			name, fields, _ := strings.Cut(s.signal, " ")
			entry := rig.JSON{"match": p.root + ".**." + name}
			if p.isTable {
				entry["match"] = rig.TableDatabase + "." + p.root + "." + name
			}
			require.NoError(t, json.Unmarshal([]byte(fields), &entry), s.place)
			entries = append(entries, entry)
			p.query = p.withSignals(entries)
		case s.load != nil && s.load.attribute != nil:
			p.setAttribute(s.load.site, s.load.machine, s.load.signal, s.load.attribute[0], s.load.attribute[1])
		case s.load != nil:
			points := column.Points{Values: s.load.points.Values}
			for _, at := range s.load.points.Times {
				points.Times = append(points.Times, origin+at)
			}
			p.writeTo(s.load.table)(s.load.site, s.load.machine, s.load.signal, points)
		default:
			s.query.check(t, p, origin, fmt.Sprintf("%s: %s (%s)", s.place, e.title, p.name))
		}
	}
}

func (q *scriptQuery) check(t *testing.T, p plant, origin int64, about string) {
	var fields rig.JSON
	require.NoError(t, json.Unmarshal([]byte(strings.ReplaceAll(q.fields, "<plant>", p.root)), &fields), about)
	request := rig.Millis(origin+q.from, origin+q.to)
	request.Alert = q.isRule
	if pixels, isSet := fields["maxDataPoints"].(float64); isSet {
		request.MaxDataPoints = int64(pixels)
	}
	if millis, isSet := fields["intervalMs"].(float64); isSet {
		request.Interval = time.Duration(millis) * time.Millisecond
	}
	response := p.query(request, p.stored(q.selection, fields))
	if q.failure != "" || response.Error != nil {
		if q.failure == "" || !strings.Contains(fmt.Sprint(response.Error), q.failure) {
			t.Errorf("%s\n got the error %v\nwant the error %s", about, response.Error, q.failure)
		}
		return
	}
	var lines []string
	if isTable := fields["format"] == "table" || fields["read"] == "episodes"; isTable && !q.isRule {
		lines = tableLines(rig.Table(t, response), origin)
	} else {
		all := rig.Series(t, response)
		lines = seriesLines(all, origin)
		for _, s := range all {
			if !strings.HasSuffix(s.Display, q.name) {
				t.Errorf("%s\n got the name %s\nwant the name %s", about, s.Display, q.name)
			}
		}
	}
	if lines == nil {
		lines = []string{"no data"}
	}
	if !slices.EqualFunc(lines, q.lines, sameLine) {
		t.Errorf("%s\n got %s\nwant %s", about, strings.Join(lines, "\n     "), strings.Join(q.lines, "\n     "))
	}
	if notices := rig.Notices(response); !slices.EqualFunc(notices, q.notices, strings.Contains) {
		t.Errorf("%s\n got the notices %q\nwant the notices %q", about, notices, q.notices)
	}
}

// lineName is a site that a result names, since its machines have the same names as another's.
var lineName = regexp.MustCompile(`\bl\d\b`)

func seriesLines(all []rig.SeriesView, origin int64) (lines []string) {
	for _, s := range all {
		words := []string{ownerOf(s.Labels)}
		if line := lineName.FindString(s.Labels["site"] + s.Labels["device"]); line != "" && line != words[0] {
			words[0] = line + "." + words[0]
		}
		for _, key := range slices.Sorted(maps.Keys(s.Labels)) {
			if !slices.Contains([]string{"device", "site", "machine", "measurement", "aggregate"}, key) {
				words = append(words, s.Labels[key])
			}
		}
		words = append(words, s.Labels["measurement"], s.Labels["aggregate"], "=")
		for i, value := range s.Raw {
			if s.Times != nil {
				words = append(words, cell(time.UnixMilli(s.Times[i]), origin)+":"+cell(value, origin))
			} else {
				words = append(words, cell(value, origin))
			}
		}
		lines = append(lines, strings.Join(strings.Fields(strings.Join(words, " ")), " "))
	}
	return lines
}

func tableLines(table rig.TableView, origin int64) []string {
	names, rows := rowsOf(table)
	if rows == nil {
		return nil
	}
	lines := []string{strings.Join(names, " ")}
	for _, row := range rows {
		var cells []string
		for _, name := range names {
			cells = append(cells, cell(row[name], origin))
		}
		lines = append(lines, strings.Join(cells, " "))
	}
	return lines
}

// cell writes a number with all of its digits, so that a script shows any rounding error.
func cell(value any, origin int64) string {
	switch value := value.(type) {
	case nil:
		return "-"
	case string:
		return cmp.Or(value, "-")
	case time.Time:
		return cell(float64(value.UnixMilli()-origin)/1000, 0)
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return fmt.Sprint(value)
}

// sameLine lets an expected time have a unit or be a date, and an expected number a tolerance.
func sameLine(got, want string) bool {
	words := func(line string) []string { return strings.Fields(strings.ReplaceAll(line, ":", " : ")) }
	return slices.EqualFunc(words(got), words(want), func(got, want string) bool {
		number, err := strconv.ParseFloat(got, 64)
		middle, tolerance, isNear := strings.Cut(want, "±")
		if got == want || err != nil {
			return got == want
		}
		if isNear {
			target, _ := strconv.ParseFloat(middle, 64)
			most, _ := strconv.ParseFloat(tolerance, 64)
			return math.Abs(number-target) <= most
		}
		millis, err := parseTime(want)
		return err == nil && (strings.ContainsAny(want, "mhd") || date.MatchString(want)) && float64(millis) == number*1000
	})
}
