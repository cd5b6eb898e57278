package scripted

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Series is one series of a Tree. Its nodes hold no dots.
type Series struct {
	// Type is DOUBLE unless it is set.
	Path, Type, Alias string
	// Tags and Attributes are as the server prints them: {"unit":"bar"}.
	Tags, Attributes string
	// Unlisted says that the user may read the series but not list it.
	Unlisted bool
	// At is the time of its only point.
	At int64
}

// Tree is a schema of the tree model, in the order in which the server lists it.
type Tree struct {
	Series []Series
	// Prefixes lets a path cover all that is below it, as on 0.12.
	Prefixes bool
}

var (
	listing = regexp.MustCompile(`(?i)^(SHOW TIMESERIES|SHOW DEVICES|SHOW CHILD PATHS|COUNT TIMESERIES)\s*(root.*?)?\s*` +
		`(?:WHERE TIMESERIES CONTAINS '(.*)')?\s*(?:LIMIT (\d+))?\s*$`)
	counting = regexp.MustCompile(`^SELECT (count\(.*) FROM root WHERE time >= (\d+) AND time <= (\d+)$`)
)

// Or returns a script that answers questions about the schema, and leaves every other statement to rest.
func (t Tree) Or(rest func(Request) Reply) func(Request) Reply {
	return func(request Request) Reply {
		sql := strings.ReplaceAll(request.SQL, "`", "")
		if parts := listing.FindStringSubmatch(sql); parts != nil {
			limit, _ := strconv.Atoi(cmp.Or(parts[4], "1000000"))
			names, rows := t.list(strings.ToUpper(parts[1]), cmp.Or(parts[2], "root.**"), parts[3])
			return Texts(names, rows[:min(limit, len(rows))]...).withCounts()
		}
		if parts := counting.FindStringSubmatch(sql); parts != nil {
			from, _ := strconv.ParseInt(parts[2], 10, 64)
			to, _ := strconv.ParseInt(parts[3], 10, 64)
			return t.countPoints(parts[1], from, to)
		}
		if strings.HasPrefix(sql, "SELECT ** FROM root.__system") {
			return t.hiddenColumns()
		}
		return rest(request)
	}
}

func (t Tree) list(what, pattern, contains string) (names []string, rows [][]string) {
	expression := strings.NewReplacer(".", `\.`, "**", ".+", "*", "[^.]*").Replace(pattern)
	child := regexp.MustCompile("^" + expression + `\.[^.]+`)
	if t.Prefixes {
		expression += `(\..+)?`
	}
	matches := regexp.MustCompile("^" + expression + "$").MatchString
	for _, s := range t.Series {
		device := s.Path[:strings.LastIndex(s.Path, ".")]
		switch {
		case s.Unlisted || !strings.Contains(strings.ToLower(s.Path), strings.ToLower(contains)):
		case what == "SHOW DEVICES" && matches(device):
			rows = append(rows, []string{device})
		case what == "SHOW CHILD PATHS" && child.MatchString(s.Path):
			rows = append(rows, []string{child.FindString(s.Path)})
		case strings.HasSuffix(what, "TIMESERIES") && (matches(s.Path) || (s.Alias != "" && matches(device+"."+s.Alias))):
			rows = append(rows, []string{s.Path, s.Alias, cmp.Or(s.Type, "DOUBLE"), s.Tags, s.Attributes})
		}
	}
	switch what {
	case "SHOW TIMESERIES":
		return []string{"Timeseries", "Alias", "DataType", "Tags", "Attributes"}, rows
	case "COUNT TIMESERIES":
		return []string{"count(timeseries)"}, [][]string{{strconv.Itoa(len(rows))}}
	case "SHOW DEVICES":
		return []string{"Device"}, slices.CompactFunc(rows, slices.Equal)
	}
	return []string{"ChildPaths"}, slices.CompactFunc(rows, slices.Equal)
}

// withCounts gives the result of COUNT its real type.
func (r Reply) withCounts() Reply {
	if c := &r.Columns[0]; strings.HasPrefix(c.Name, "count(") {
		count, _ := strconv.ParseInt(c.Values[0].(string), 10, 64)
		c.Type, c.Values = "INT64", []any{count}
	}
	return r
}

func (t Tree) countPoints(items string, from, to int64) (reply Reply) {
	for _, s := range t.Series {
		if strings.Contains(items, "("+strings.TrimPrefix(s.Path, "root.")+")") {
			count := int64(0)
			if from <= s.At && s.At <= to {
				count = 1
			}
			reply.Columns = append(reply.Columns, Column{Name: "count(" + s.Path + ")", Type: "INT64", Values: []any{count}})
		}
	}
	return reply
}

func (t Tree) hiddenColumns() (reply Reply) {
	for _, s := range t.Series {
		if strings.HasPrefix(s.Path, "root.__") {
			reply.Columns = append(reply.Columns, Column{Name: s.Path, Type: "TEXT"})
		}
	}
	return reply
}

// Factory returns a small tree with tags, an alias and two depths of devices. The server's own databases come
// first in it, so they use up any limit.
func Factory() Tree {
	return Tree{Series: []Series{
		{Path: "root.__audit.log.user", Type: "TEXT"},
		{Path: "root.__system.metric.cpu"},
		{Path: "root.__system.users.digest", Type: "TEXT", Tags: `{"secret":"yes"}`},
		{Path: "root.lab.oven.temp", At: 99_000},
		{Path: "root.plant.line.belt.speed", Type: "INT32", At: 99_000},
		{Path: "root.plant.pump10.temp", Tags: `{"area":"south"}`, At: 99_000},
		{Path: "root.plant.pump2.state", Type: "TEXT", At: 5000},
		{
			Path: "root.plant.pump2.temp", Alias: "heat", At: 5000,
			Tags: `{"area":"north"}`, Attributes: `{"Unit":"m","description":"Main bearing"}`,
		},
	}}
}
