package scripted

import (
	"regexp"
	"strings"
)

// Plant is a script for a server with two devices, long and short, that have one DOUBLE named v: root.plant.*.v in
// the tree model, and the table plant with the tag site. A count over a whole range gives long 96 points and short 2.
// Every other read is empty.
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
	}
	return Texts([]string{"Empty"})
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
