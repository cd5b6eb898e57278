package engine

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// This file reads the scripts. testdata/README.md gives their form.

// example is some readings, and the queries on them.
type example struct {
	title string
	// now is the present, in milliseconds from the example's time 0. It is nil if that is long ago.
	now *int64
	// only is "tree" or "table", or empty for both models.
	only  string
	steps []step
}

// step is a load, an entry of the data source's signals, or a query.
type step struct {
	place string
	load  *load
	// signal is the name of one, and then its fields as JSON.
	signal string
	query  *scriptQuery
}

type load struct {
	// table is the suffix of another table's name, or empty.
	table                 string
	site, machine, signal string
	// attribute, if set, is a key and a value, in place of points.
	attribute []string
	points    column.Points
}

type scriptQuery struct {
	selection
	from, to int64
	isRule   bool
	fields   string
	// lines are the result, and notices and failure the telling words of its messages.
	lines, notices []string
	failure        string
	// name is how the display name of each series ends.
	name string
}

var queryLine = regexp.MustCompile(`^(?:(\w+)\.)?(\S+) from (\S+) (to|before) (\S+)(?: by (site|all))?( in a rule)?$`)

// readScripts returns the examples by the name of their file.
func readScripts(t *testing.T) map[string][]*example {
	files, err := filepath.Glob("testdata/*.script")
	require.NoError(t, err)
	require.NotEmpty(t, files)
	all := map[string][]*example{}
	for _, file := range files {
		text, err := os.ReadFile(file)
		require.NoError(t, err)
		var examples []*example
		for i, line := range strings.Split(string(text), "\n") {
			place := fmt.Sprint(file, ":", i+1)
			if title, starts := strings.CutPrefix(line, "== "); starts {
				examples = append(examples, &example{title: title})
			} else if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
				require.NotEmpty(t, examples, place)
				require.NoError(t, examples[len(examples)-1].addLine(place, line), place)
			}
		}
		all[strings.TrimSuffix(filepath.Base(file), ".script")] = examples
	}
	return all
}

func (e *example) addLine(place, line string) (err error) {
	var latest *scriptQuery
	if len(e.steps) > 0 {
		latest = e.steps[len(e.steps)-1].query
	}
	next := step{place: place}
	switch word, rest, _ := strings.Cut(line, " "); {
	case line == "only tree" || line == "only table":
		e.only = rest
	case word == "now":
		e.now = new(int64)
		*e.now, err = parseTime(rest)
	case word == "load":
		next.load, err = parseLoad(strings.Fields(rest))
		e.steps = append(e.steps, next)
	case word == "attribute":
		words := strings.Fields(rest)
		next.load, err = parseLoad([]string{words[0], "TEXT"})
		next.load.attribute = words[1:]
		e.steps = append(e.steps, next)
	case word == "signal":
		next.signal = rest
		e.steps = append(e.steps, next)
	case word == "query":
		next.query, err = parseQuery(rest)
		e.steps = append(e.steps, next)
	case latest == nil:
		return errors.New("a result must follow a query")
	case !json.Valid([]byte(latest.fields)):
		latest.fields += line
	case word == "notice":
		latest.notices = append(latest.notices, rest)
	case word == "named":
		latest.name = rest
	case word == "error":
		latest.failure = rest
	default:
		latest.lines = append(latest.lines, strings.Join(strings.Fields(line), " "))
	}
	return err
}

var date = regexp.MustCompile(`^\d{4}-\d\d-\d\d(T\d{4})?$`)

// parseTime takes seconds, a number with the unit m, h or d, or a date. It returns milliseconds.
func parseTime(text string) (int64, error) {
	if date.MatchString(text) {
		at, err := time.Parse("2006-01-02T1504"[:len(text)], text)
		return at.UnixMilli() - newYear, err
	}
	number := strings.TrimRight(text, "mhd")
	value, err := strconv.ParseFloat(number, 64)
	return int64(math.Round(value * map[string]float64{"": 1e3, "m": 60e3, "h": 3600e3, "d": 86400e3}[text[len(number):]])), err
}

func parseLoad(words []string) (*load, error) {
	series, table, _ := strings.Cut(words[0], "@")
	names := strings.Split(series, ".")
	if len(names) == 2 {
		names = slices.Insert(names, 0, "north")
	}
	t, isType := column.ParseType(words[1])
	if !isType || len(names) != 3 {
		return nil, errors.New("write load [site.]machine.signal TYPE time:value ...")
	}
	l := &load{table: table, site: names[0], machine: names[1], signal: names[2], points: column.Points{Values: column.Column{Type: t}}}
	for _, word := range words[2:] {
		if err := l.add(word); err != nil {
			return nil, err
		}
	}
	return l, nil
}

var pointRun = regexp.MustCompile(`^(\S+)\.\.(\S+)/(\S+?):(\S+?)(?:\+(\S+))?$`)

// add takes one point, or a run of them.
func (l *load) add(word string) error {
	run := pointRun.FindStringSubmatch(word)
	if run == nil {
		when, value, _ := strings.Cut(word, ":")
		at, err := parseTime(when)
		l.points.Times = append(l.points.Times, at)
		return cmp.Or(err, l.points.Values.AppendText(value))
	}
	from, fromErr := parseTime(run[1])
	to, toErr := parseTime(run[2])
	step, stepErr := parseTime(run[3])
	values := strings.Split(run[4], ",")
	first, _ := strconv.ParseFloat(run[4], 64)
	rise, _ := strconv.ParseFloat(run[5], 64)
	err := cmp.Or(fromErr, toErr, stepErr)
	for n, at := 0, from; at <= to && err == nil; n, at = n+1, at+step {
		value := values[n%len(values)]
		if run[5] != "" {
			value = strconv.FormatFloat(first+float64(n)*rise, 'f', -1, 64)
		}
		l.points.Times, err = append(l.points.Times, at), l.points.Values.AppendText(value)
	}
	return err
}

func parseQuery(text string) (*scriptQuery, error) {
	parts := queryLine.FindStringSubmatch(text)
	if parts == nil {
		return nil, errors.New("write query [machine.]signals from TIME to|before TIME [by site|all] [in a rule]")
	}
	from, fromErr := parseTime(parts[3])
	to, toErr := parseTime(parts[5])
	if parts[4] == "before" {
		to--
	}
	selected := selection{signals: strings.Split(parts[2], ","), machine: parts[1], by: parts[6]}
	return &scriptQuery{selection: selected, from: from, to: to, isRule: parts[7] != ""}, cmp.Or(fromErr, toErr)
}
