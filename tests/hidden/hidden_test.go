package hidden

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/private"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

const (
	plantSeries = 4
	refusal     = "the server's own"
)

var everything = rig.Millis(0, 9000)

func loadPlant(t *testing.T, s rig.Server) {
	s.Tree(t,
		"create timeseries root.plant.oven.temp with datatype=DOUBLE, encoding=PLAIN tags(site=north)",
		"insert into root.plant.oven(time, temp) values (1000, 20.5), (3000, 21.5)",
		"insert into root.plant.pump(time, flow) values (1000, 3), (5000, 4)",
		"insert into root.site.hall.fan(time, temp, passes) values (3000, 30.5, 7)",
	)
}

// loadHidden writes what later releases keep. One point shares its time with the plant's, and the others do not.
func loadHidden(t *testing.T, s rig.Server) {
	s.Tree(t,
		"create timeseries "+digestPath+"(pw) with datatype=TEXT, encoding=PLAIN tags(site=secret, owner=secret)",
		"insert into root.__system.password_history._root(time, password, oldPassword) values (500, 'digest-0', 'digest-old')",
		"insert into root.__system.password_history._root(time, password) values (1000, 'digest-1')",
		"insert into root.__audit.password_history._0(time, password) values (2000, 'digest-2'), (8000, 'digest-3')",
		"insert into root.__system.metric.node1(time, value) values (4000, 42)",
	)
}

// answer is all that a user can see of a result, in an order that does not depend on the server's.
type answer struct {
	failure string
	content []string
}

func ask(d *rig.DataSource, q question) answer {
	if q.route != "" {
		return answer{content: []string{string(d.Resource(rig.Viewer, "POST", q.route, q.body).Body)}}
	}
	response := d.Query(everything, q.body)
	if response.Error != nil {
		return answer{failure: response.Error.Error()}
	}
	var content []string
	for _, frame := range response.Frames {
		content = append(content, rowsOf(frame)...)
	}
	slices.Sort(content)
	return answer{content: content}
}

func rowsOf(frame *data.Frame) []string {
	rows := make([]string, frame.Rows())
	for row := range rows {
		var cells []string
		for _, field := range frame.Fields {
			value, _ := field.ConcreteAt(row)
			cells = append(cells, fmt.Sprintf("%s{%s}=%v", field.Name, field.Labels, value))
		}
		slices.Sort(cells)
		rows[row] = strings.Join(cells, " ")
	}
	return rows
}

func askAll(d *rig.DataSource, questions []question) []answer {
	answers := make([]answer, len(questions))
	for i, q := range questions {
		answers[i] = ask(d, q)
	}
	return answers
}

func TestHiddenDatabases(t *testing.T) {
	s := private.Start(t, rig.JSON{"frugal": true}).Nodes[0]
	loadPlant(t, s)
	s.Table(t, "create table notes(v double field)", "insert into notes(time, v) values (1000, 1)")
	d := rig.Open(t, s)
	same, blocked, random := unchanged(), refused(), randomSQL(600)
	sameBefore, blockedBefore, randomBefore := askAll(d, same), askAll(d, blocked), askAll(d, random)
	loadHidden(t, s)

	t.Run("the answers stay as they were without them", func(t *testing.T) {
		for i, got := range askAll(d.In(t), same) {
			assert.Equal(t, sameBefore[i], got, "%v", same[i])
			if same[i].body["sql"] != nil {
				assert.Empty(t, got.failure, "%v", same[i])
			}
		}
	})

	t.Run("SQL that needs them is refused, but only where they exist", func(t *testing.T) {
		for i, got := range askAll(d.In(t), blocked) {
			assert.Contains(t, got.failure, refusal, "%v", blocked[i])
			assert.NotContains(t, blockedBefore[i].failure, refusal, "%v", blocked[i])
		}
	})

	t.Run("random SQL gives the same rows or none", func(t *testing.T) {
		withRows := 0
		for i, got := range askAll(d.In(t), random) {
			assert.NotContains(t, got.failure, "password_history", "%v", random[i])
			if got.failure == "" {
				assert.Equal(t, randomBefore[i].content, got.content, "%v", random[i])
				withRows += min(1, len(got.content))
			}
		}
		assert.Greater(t, withRows, 20)
	})

	t.Run("the metrics can be read by name", func(t *testing.T) {
		d, manyTops := d.In(t), []string{"__system"}
		for i := range 40 {
			manyTops = append(manyTops, fmt.Sprint("site", i))
		}
		for _, query := range []rig.JSON{
			{"series": []string{"root.__system.metric.**"}},
			{"series": []string{"root.__system.metric.node1.value", "root.__audit.**"}},
			{"series": []string{"root.$top.metric.node1.value"}, "variables": rig.JSON{"top": manyTops}},
			{"sql": "select * from root.__system.metric.**"},
			{"sql": "select metric.*.value from root.__system"},
			{"sql": "select __system.metric.** from root"},
			{"sql": "select * from root.`__system`.metric.*, root.__a*.**"},
		} {
			assert.Equal(t, []float64{42}, rig.One(t, d.Query(everything, query)).Floats(), "%v", query)
		}
		for _, q := range append(sql("show timeseries root.__system.metric.**"),
			question{"tree/children", rig.JSON{"path": "root.__system.metric.node1"}}) {
			assert.Contains(t, fmt.Sprint(ask(d, q)), "root.__system.metric.node1.value", "%v", q)
		}
	})

	t.Run("a user who may read data but not list series gets no more", func(t *testing.T) {
		s.Tree(t, "create user reader 'Reads_only_12'", "grant read_data on root.** to user reader")
		settings := s.Settings(rig.JSON{"username": "reader"})
		settings.Secure["password"] = "Reads_only_12"
		reader := rig.OpenWith(t, settings)
		require.Len(t, ask(reader, sql("select temp from root.plant.oven")[0]).content, 2)
		for _, q := range sql("select * from root.**", "select pw from root.**", "select pw from root.__system.*.*") {
			assert.NotContains(t, fmt.Sprint(ask(reader, q)), "digest", "%v", q)
		}
	})
}

func TestHiddenDatabasesOfOldServers(t *testing.T) {
	for release, major := range map[string]int{"0.12.0": 0, "1.0.1": 1} {
		t.Run(release, func(t *testing.T) {
			s := private.Start(t, rig.JSON{"frugal": true, "release": release}).Nodes[0]
			s.Major = major
			s.Insert(t, "root.plant.oven", "temp", []int64{1000, 3000}, []float64{20.5, 21.5})
			everyDevice := map[int]string{0: "root", 1: "root.**"}[major]
			questions := slices.Concat(
				queries(rig.JSON{"series": []string{"root.**"}}, lookup("nodes", "root"), lookup("devices", "root.**")),
				[]question{{"tree/children", rig.JSON{}}, {"tree/search", rig.JSON{"text": "pass"}}},
				sql("select * from "+everyDevice+" where $__timeFilter", "select * from root.*.* where $__timeFilter",
					"show timeseries", "show devices", "show child paths root", "count timeseries "+everyDevice))
			d := rig.OpenWith(t, s.Settings())
			before := askAll(d, questions)
			s.Insert(t, "root.__audit.login", "password", []int64{2000}, []string{"digest-1"})
			for i, got := range askAll(d, questions) {
				assert.Empty(t, got.failure, "%v", questions[i])
				assert.Equal(t, before[i], got, "%v", questions[i])
			}
			assert.Contains(t, ask(d, sql("select password from root.__audit.login")[0]).failure, refusal)
		})
	}
}

// From 2.0.8 on the audit log is a table too. No server that runs here can have a database of that name.
func TestTheAuditLogOfTheTableModel(t *testing.T) {
	server := scripted.New(t, scripted.Release{Version: "2.0.8"})
	server.Script(func(request scripted.Request) scripted.Reply {
		if strings.EqualFold(request.SQL, "show databases") {
			return scripted.Texts([]string{"Database"}, []string{"__audit"}, []string{"t"})
		}
		return scripted.Plant(request)
	})
	d := rig.OpenWith(t, rig.Server{Address: server.Listen()}.Settings(rig.JSON{"database": "t"}))
	table := func(fields rig.JSON) question {
		fields["model"] = "table"
		return question{body: fields}
	}
	for _, q := range []question{
		table(rig.JSON{"sql": "select * from __audit.audit_log"}),
		table(rig.JSON{"sql": `select v from plant where site in (select username from "__AUDIT" . audit_log)`}),
		table(rig.JSON{"sql": "select * from audit_log", "database": "__Audit"}),
		table(rig.JSON{"table": "audit_log", "columns": "*", "database": "__audit"}),
		table(rig.JSON{"table": "plant", "columns": "v", "where": "site in (select username from __audit.audit_log)"}),
		table(rig.JSON{"database": "__audit", "lookup": rig.JSON{"kind": "tables"}}),
		{body: rig.JSON{"officialVariable": "table:__audit:select username from audit_log"}},
		{"table/columns", rig.JSON{"database": "__audit", "table": "audit_log"}},
		{"table/related", rig.JSON{"database": "__audit", "table": "audit_log"}},
		{"table/values", rig.JSON{"table": "plant", "column": "site", "where": "exists (select 1 from __audit.audit_log)"}},
	} {
		assert.Contains(t, fmt.Sprint(ask(d, q)), refusal, "%v", q)
	}
	assert.Empty(t, server.Requests("audit_log"))
	assert.Equal(t, []string{"Database{}=t"}, ask(d, table(rig.JSON{"sql": "show databases"})).content)
	assert.NotContains(t, fmt.Sprint(ask(d, question{"table/databases", rig.JSON{}})), "audit")
	assert.Empty(t, ask(d, table(rig.JSON{"sql": "select v from plant where site = '__audit'"})).failure)
}
