package scripted

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Plant is a script for a server with two devices, long and short, that have one DOUBLE named v: root.plant.*.v in
// the tree model, and the table plant with the tag site. A count over a whole range gives long 96 points and short 2.
// A plain read of points gives those of long, and every other read is empty.
func Plant(request Request) Reply {
	switch sql := strings.ReplaceAll(request.SQL, "`", ""); {
	case strings.HasPrefix(sql, "SHOW TIMESERIES"):
		return Texts([]string{"Timeseries", "DataType"},
			[]string{"root.plant.long.v", "DOUBLE"}, []string{"root.plant.short.v", "DOUBLE"})
	case strings.HasPrefix(sql, "DESCRIBE"):
		return Texts([]string{"ColumnName", "DataType", "Category"},
			[]string{"time", "TIMESTAMP", "TIME"}, []string{"site", "STRING", "TAG"}, []string{"v", "DOUBLE", "FIELD"})
	case strings.HasPrefix(sql, "SHOW DEVICES FROM"):
		return Texts([]string{"site"}, []string{"long"}, []string{"short"})
	case overview.MatchString(sql) && !strings.Contains(sql, "date_bin") && !strings.Contains(sql, "GROUP BY (["):
		return plantOverview(sql)
	case allPoints.MatchString(sql) && (strings.Contains(sql, "plant.long") || !strings.Contains(sql, "root.")):
		return plantPoints(sql)
	}
	return Texts([]string{"Empty"})
}

// allPoints matches a read of points under no other condition than the time.
var allPoints = regexp.MustCompile(`^SELECT ("site", )?(time, )?"?v"? FROM .* WHERE time >= (\d+) AND time <= \d+( LIMIT \d+| ALIGN BY DEVICE)?$`)

func plantPoints(sql string) (reply Reply) {
	parts := allPoints.FindStringSubmatch(sql)
	first, _ := strconv.ParseInt(parts[3], 10, 64)
	var times []any
	for i := range int64(96) {
		reply.Times, times = append(reply.Times, first+i), append(times, first+i)
	}
	add := func(name, kind string, value any) {
		reply.Columns = append(reply.Columns, Column{Name: name, Type: kind, Values: slices.Repeat([]any{value}, len(times))})
	}
	if parts[1] != "" {
		add("site", "TEXT", "long")
	} else if strings.HasSuffix(sql, "DEVICE") {
		add("Device", "TEXT", "root.plant.long")
	}
	if parts[2] != "" {
		reply.Times, reply.Columns = nil, append(reply.Columns, Column{Name: "time", Type: "TIMESTAMP", Values: times})
	}
	add("v", "DOUBLE", 1.0)
	return reply
}

// overview matches the statement that asks for each series' count, first point and last point.
var overview = regexp.MustCompile(`count\("?v"?\), (min_time|first_by)`)

func plantOverview(sql string) Reply {
	var devices, counts []any
	for _, device := range []struct {
		name   string
		points int64
	}{{"long", 96}, {"short", 2}} {
		switch path := "root.plant." + device.name; {
		case !strings.Contains(sql, "root."):
			devices, counts = append(devices, device.name), append(counts, device.points)
		case strings.Contains(sql, path):
			devices, counts = append(devices, path), append(counts, device.points)
		}
	}
	var reply Reply
	if strings.HasSuffix(sql, "ALIGN BY DEVICE") || strings.HasSuffix(sql, "GROUP BY 1") {
		reply.Columns = []Column{{Name: "Device", Type: "TEXT", Values: devices}}
	} else {
		counts = counts[:1]
	}
	reply.Columns = append(reply.Columns, Column{Name: "count", Type: "INT64", Values: counts})
	for _, name := range []string{"first time", "first", "last time", "last"} {
		reply.Columns = append(reply.Columns, Column{Name: name, Type: "DOUBLE", Values: make([]any, len(counts))})
	}
	return reply
}

// Texts is a result whose columns are all text.
func Texts(names []string, rows ...[]string) Reply {
	var reply Reply
	for i, name := range names {
		column := Column{Name: name, Type: "TEXT"}
		for _, row := range rows {
			column.Values = append(column.Values, row[i])
		}
		reply.Columns = append(reply.Columns, column)
	}
	return reply
}
