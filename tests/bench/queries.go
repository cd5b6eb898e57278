package main

import (
	"fmt"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

const pixels = 1000

// statement reads every point under a time condition.
func (p points) statement(condition string) string {
	switch {
	case p.table:
		return fmt.Sprintf("select time, device, v from %s where %s", p.name(), condition)
	case p.series > 1:
		return fmt.Sprintf("select v from %s.* where %s", p.prefix(), condition)
	}
	return fmt.Sprintf("select v from %s where %s", p.label(0), condition)
}

// rawStatement is what the baselines send: what sqlQuery's macro expands to.
func (p points) rawStatement() string {
	return p.statement(fmt.Sprintf("(time >= %d and time <= %d)", timeOf(0), timeOf(p.each-1)))
}

func (p points) sqlQuery() rig.JSON {
	if p.table {
		return rig.JSON{"model": "table", "database": database, "sql": p.statement("$__timeFilter(time)")}
	}
	return rig.JSON{"sql": p.statement("$__timeFilter")}
}

func (p points) rawQuery() rig.JSON { return p.builderQuery("raw") }

func (p points) builderQuery(read string) rig.JSON {
	switch {
	case p.table:
		return rig.JSON{"model": "table", "database": database, "table": p.name(), "columns": []string{"v"}, "read": read}
	case p.series > 1:
		return rig.JSON{"series": []string{p.prefix() + ".*.v"}, "read": read}
	}
	return rig.JSON{"series": []string{p.label(0) + ".v"}, "read": read}
}

// request is a panel's request for the range that starts at a point.
func (p points) request(first int) rig.Request {
	r := rig.Millis(timeOf(first), timeOf(first+p.each-1))
	r.MaxDataPoints = pixels
	r.Interval = r.To.Sub(r.From) / pixels
	return r
}

func (p points) coldRequest() rig.Request {
	r := p.request(0)
	r.SkipCache = true
	return r
}
