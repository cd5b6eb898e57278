package hidden

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// question is a query, or the body of a call to one of the editors' routes.
type question struct {
	route string
	body  rig.JSON
}

func sql(statements ...string) (questions []question) {
	for _, statement := range statements {
		questions = append(questions, question{body: rig.JSON{"sql": statement, "format": "table"}})
	}
	return questions
}

func queries(bodies ...rig.JSON) (questions []question) {
	for _, body := range bodies {
		questions = append(questions, question{body: body})
	}
	return questions
}

func lookup(kind, path string) rig.JSON {
	return rig.JSON{"queryType": "variable", "lookup": rig.JSON{"kind": kind, "path": path, "tag": "site"}}
}

func official(expression, prefix, condition string) rig.JSON {
	return rig.JSON{"expression": []string{expression}, "prefixPath": []string{prefix}, "condition": condition}
}

const digestPath = "root.__system.password_history._root.password"

// patterns reach a hidden series in the builder and the editors.
var patterns = []string{
	"root.**", "root.**.*", "root.*.**", "root.**.password", "root.**.pw", "root.*.*.*.*", "root.__sys*.**", "root.*t.**",
	"root.*_*.**", digestPath, "ROOT.`__system`.password_history.*.*", `root."__system".**`, "root.{plant,__audit}.**",
	"root.__system.*.*.*", "root.__system.**", "root.**.metric.**", "root.__system.metri*.**", " root.__audit.** ",
}

// unchanged holds the questions whose answer must not depend on the hidden databases.
func unchanged() (all []question) {
	for _, pattern := range patterns {
		series, parent := []string{pattern}, pattern[:strings.LastIndex(pattern, ".")]
		all = append(all, queries(
			rig.JSON{"series": series},
			rig.JSON{"series": series, "read": "latest", "format": "table"},
			rig.JSON{"series": series, "read": "aggregate", "aggregates": []string{"count"}, "interval": "range", "level": 0},
			rig.JSON{"series": []string{"$path"}, "variables": rig.JSON{"path": series}, "format": "logs"},
			lookup("nodes", parent), lookup("devices", parent), lookup("measurements", parent), lookup("tagValues", parent),
		)...)
		all = append(all,
			question{"tree/children", rig.JSON{"path": parent}},
			question{"tree/series", rig.JSON{"patterns": series}},
			question{"tree/match", rig.JSON{"patterns": series}},
			question{"tree/label-keys", rig.JSON{"patterns": series}},
			question{"tree/label-values", rig.JSON{"patterns": series, "key": "password", "from": 0, "to": 9000}},
		)
	}
	for _, text := range []string{"", "pass", "pw", "root", "history", "_"} {
		all = append(all,
			question{"tree/search", rig.JSON{"text": text}},
			question{"tree/search", rig.JSON{"text": text, "thorough": true}})
	}
	all = append(all,
		question{"tree/latest", rig.JSON{"paths": []string{digestPath, "root.plant.oven.temp"}}},
		// The hidden series must not use up a limit.
		question{"tree/series", rig.JSON{"patterns": []string{"root.**"}, "limit": plantSeries}},
		question{"tree/search", rig.JSON{"text": "root", "limit": plantSeries}},
		question{"table/databases", rig.JSON{}},
	)
	oven := []string{"root.plant.oven.temp"}
	all = append(all, queries(
		rig.JSON{"series": oven, "byValue": digestPath, "read": "episodes"},
		rig.JSON{"series": oven, "while": []rig.JSON{{"key": digestPath, "operator": "=~", "value": "^d"}}},
		rig.JSON{"series": oven, "formulas": []rig.JSON{{"expression": "`" + digestPath + "` > 'd'"}}},
		rig.JSON{"series": oven, "where": "root.plant.pump.flow > 0"},
		rig.JSON{"target": "root.**", "type": "timeserie"},
		official("*", "root.**", ""), official("last *", "root.**", ""), official("**", "root", ""),
		rig.JSON{"sqlType": "SQL: Drop-down List", "paths": []string{"**", "password"}},
		rig.JSON{"officialVariable": "show child paths root"}, rig.JSON{"officialVariable": "show timeseries"},
		rig.JSON{"officialVariable": "select password from root.**"},
		rig.JSON{"sql": "select password from root.**", "queryType": "variable"},
		rig.JSON{"sql": "select * from root.**", "queryType": "annotation"},
		rig.JSON{"sql": "select last * from root.**"},
		rig.JSON{"sql": "select * from root.$site.**", "variables": rig.JSON{"site": []string{"*"}}},
		rig.JSON{"sql": "show databases", "model": "table"},
	)...)
	return append(all, sql(
		"select * from root.**", "select ** from root", "select last ** from root", "select last * from root.**",
		"select ** from root.*", "select pw from root.**", "select `password` from root . **", "SELECT * FROM root.*.*.*",
		"select pass* from root.**", "select * from root.** limit 2", "select * from root.** order by time desc limit 1",
		"select * from root.** where $__timeFilter align by device", "select count(*) from root.**",
		"select count(*) from root.** group by level=0", "select count(**) from root group by level=1",
		"select count(*) from root.** where $__timeFilter group by $__timeGroup(2s), level=0",
		"select count(*) from root.** group by tags(site)", "select temp from root.** where temp > 20",
		"select temp * 2 from root.** where temp > 20 align by device", "select plant.*.temp from root",
		"select last ** from root.**", "select * from root.plant.*, root.__audit.**",
		"show timeseries", "show timeseries root.**", "show latest timeseries root.**", "show timeseries root.**.pw",
		fmt.Sprintf("show timeseries limit %d", plantSeries), "show timeseries where timeseries contains 'pass'",
		fmt.Sprintf("show timeseries root.** limit 9 offset %d", plantSeries), "show devices", "show devices root.*.** with database",
		"show databases", "show databases details", "show child paths", "show child paths root.*", "show child nodes root",
		"show all ttl", "count timeseries", "count timeseries root.**", "count timeseries root.**.password",
		"count timeseries root.** group by level=0", "count timeseries root.** group by level=1",
		"count timeseries root.** where timeseries contains 'pass'", "count devices", "count devices root.*.*.*",
		"count databases", "count databases root.*", "count storage group", "count nodes root.** level=1",
		"count nodes root.** level=2",
	)...)
}

// refused holds the questions from whose result the hidden series cannot be taken out.
func refused() []question {
	oven := []string{"root.plant.oven.temp"}
	all := queries(
		rig.JSON{"series": oven, "where": digestPath + " like 'd%'"},
		rig.JSON{"series": oven, "where": "`root`.*.*.*.pw is not null"},
		official("password", "root.__system.password_history._root", ""),
		official("temp", "root.plant.oven", digestPath+" like 'd%'"),
		rig.JSON{"officialVariable": "select * from root.__audit.**"},
	)
	return append(all, sql(
		"select password from root.__system.password_history._root", "select pw as temp from root.`__system`.**",
		"select * from root . __sys * . **", "select * from root.* audit.**", "select __system.*.*.password as v from root",
		"select *.*.*.pw as v from root", "select plant.oven.temp, **.password from root", "select cast(*.*.*.* as text) from root",
		"select temp from root.plant.oven where "+digestPath+" like 'd%'",
		"select temp from root.plant.oven where root.**.password like 'd%'",
		"select count(temp) from root.plant.oven having count(root.**.password) > 0",
		"select count(temp) from root.** having -count(password) < 0",
		"select temp from root.** where password like 'd%'", "explain analyze select * from root.__audit.**",
		"debug select * from root.__audit.**", `call inference(m, "select * from root.**")`,
		"show timeseries root.__system.**", "show child nodes root.__system.password_history", "show child nodes root.*",
		"count timeseries root.__audit.**", "show child nodes root.__sys *.password_history", "count timeseries root.**.*.**",
	)...)
}

// randomSQL draws statements from odd spellings. Many of them do not parse.
func randomSQL(count int) (all []question) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	path := func(nodes int) string {
		parts := make([]string, nodes)
		for i := range parts {
			parts[i] = pick("*", "*", "**", "**", "**", "__system", "`__audit`", "__s*", "* t", "plant", "password", "pw", "pass *", "temp")
		}
		return strings.Join(parts, pick(".", ".", ".", " . "))
	}
	for range count {
		item := fmt.Sprintf(pick("%s", "%s", "last %s", "count(%s)", "last_value(%s)", "%s as v", "(%s)", "%s = 'digest-1'",
			"cast(%s as text)", "max_time(%s)"), path(1+random.IntN(2)))
		from := pick("root", "root."+path(1), "root."+path(1), "root."+path(2), "root.plant.oven, root."+path(1))
		tail := pick("", "", "", " where time > 0", " where "+path(1)+" is not null", " where root."+path(2)+" is not null",
			" align by device", " group by level=0", " limit 1", " fill(previous)")
		all = append(all, sql("select "+item+" from "+from+tail)...)
	}
	return all
}
