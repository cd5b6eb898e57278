package main

import (
	"fmt"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// stateChanges is how often the state that reports on change does so in a year.
const stateChanges = 790

// span is the seconds from one up to another, which is not included.
type span struct{ from, to int }

// request is a panel's first request for the span.
func (s span) request() rig.Request {
	request := rig.Millis(millisAt(s.from), millisAt(s.to)-1)
	request.MaxDataPoints, request.SkipCache = pixels, true
	return request
}

// question is a panel's query on a plant, and how to check its answer over a span.
type question struct {
	plant
	signal string
	query  rig.JSON
	span
	check func(data.Frames, span) error
}

func (q question) ask(s *stage, name string, useCache bool) contender {
	source, within := s.source(rig.JSON{"refreshCache": useCache}), q.span
	return contender{name: name, run: func() (answer, error) {
		if useCache {
			within = span{within.from + 5, within.to + 5}
		}
		asked, request := within, within.request()
		request.SkipCache = !useCache
		return s.query(source, request, q.query, func(frames data.Frames) error { return q.check(frames, asked) })
	}}
}

func (q question) besideFloor(work floorWork) func(*stage) ([]contender, error) {
	return func(s *stage) ([]contender, error) {
		session, err := s.session(q.table)
		if err != nil {
			return nil, err
		}
		floor, err := fastestFloor(session, work)
		return []contender{q.ask(s, "", false), floor}, err
	}
}

// refreshed moves the range on by five seconds each round. It ends early enough to have points to move into.
func (q question) refreshed(s *stage) ([]contender, error) {
	q.to -= min(10*maxRepetitions, q.to/2)
	return []contender{q.ask(s, "", true), q.ask(s, firstName, false)}, nil
}

// plantRows are the questions that plants ask of a long history and of many devices.
func plantRows(size func(int) int, factor int) (all []row) {
	add := func(name, work string, q question, contenders func(*stage) ([]contender, error), t target) {
		if factor > 1 {
			t = target{}
		}
		r := row{name: name, work: work, factor: factor, repetitions: 5, data: q.plant, contenders: contenders, target: t}
		if q.rows() < 1_000_000 {
			r.repetitions = 31
		}
		all = append(all, r)
	}
	ratio := func(most float64) target { return target{ratios: []float64{most}} }
	ask := func(p plant, signal string, fields rig.JSON, check func(data.Frames, span) error) question {
		return question{p, signal, p.query(signal, fields), span{0, p.secondsOf(0)}, check}
	}
	each := func(interval, aggregate string) rig.JSON {
		return rig.JSON{"read": "aggregate", "aggregates": []string{aggregate}, "interval": interval}
	}
	wave, meter := signalOf("v", 1, waveAt), signalOf("meter", 1, meterAt)
	under := func(q question, signal string) question {
		q.query["while"] = []rig.JSON{{"key": signal, "operator": "=", "value": "true"}}
		return q
	}
	seconds := size(365 * secondsPerDay)
	turn := seconds / factor / stateChanges
	isOn := func(second int) bool { return second/turn%2 == 0 }
	year := plant{kind: "year", devices: 1, seconds: seconds,
		signals: []signal{wave, meter, signalOf("running", 1, isRunning), signalOf("active", turn, isOn)}}
	yearly := func(name, work string, q question, most float64) {
		add("year-"+name, work, q, q.besideFloor(year.rawRead(q.signal)), ratio(most))
	}

	yearly("increase", "A year at 1 Hz: daily `increase` of a lifetime meter", ask(year, "meter", each("1d", "increase"), daily(year.rise(always))), 0.15)
	q := ask(year, "v", each("1d", "avg"), daily(func(day span) float64 { return year.rise(always)(day) / mean(always)(day) }))
	q.query["formulas"] = []rig.JSON{{"name": "ratio", "expression": "increase(meter) / avg(v)"}}
	yearly("formula", "… daily `increase(meter) / avg(v)`", q, 0.2)
	q = under(ask(year, "v", each("1d", "avg"), daily(mean(isOn))), "active")
	yearly("while", fmt.Sprintf("… daily `avg` While a state that changes %d times a year", stateChanges), q, 0.5)
	q = ask(year, "v", rig.JSON{"read": "sampled", "interval": "1d"}, daily(func(day span) float64 { return waveAt(day.from) }))
	yearly("sampled", "… daily `sampled`", q, 0.2)
	integral := ask(year, "v", each("1d", "integral"), daily(area))
	yearly("integral", "… daily `integral`", integral, 1.3)
	yearly("auto", "… `auto` on numbers", ask(year, "v", nil, checkSpikes), 0.5)
	yearly("latest", "… `latest` with Condition", ask(year, "v", rig.JSON{"read": "latest", "where": "v > 90"}, checkLastSpike), 0.05)
	q = ask(year, "v", rig.JSON{"read": "raw", "where": "v > 0", "carryIn": true}, checkCarried)
	q.span = span{q.to + 60, q.to + 120}
	yearly("carry", "… `carryIn` with Condition", q, 0.05)

	q = ask(year, "running", nil, checkStates(isRunning))
	add("year-states-refresh", "… the refresh of a boolean series", q, q.refreshed, ratio(0.1))
	q = ask(year, "running", rig.JSON{"steps": true}, checkStates(isRunning))
	add("year-steps-refresh", "… the same with Steps", q, q.refreshed, ratio(0.1))
	add("year-integral-refresh", "… the refresh of the daily `integral`", integral, integral.refreshed, ratio(0.1))
	q = under(ask(year, "meter", each("1d", "increase"), daily(year.rise(isOn))), "active")
	add("year-while-refresh", "… the refresh of a daily `increase` under While", q, q.refreshed, ratio(0.1))

	line := plant{kind: "line", devices: 1, seconds: size(10_000_000), signals: []signal{wave, signalOf("running", 600, isRunning)}}
	q = under(ask(line, "v", each("1d", "avg"), daily(mean(isRunning))), "running")
	add("while", thousands(line.seconds)+" points: a daily mean with While", q, q.besideFloor(q.rawRead("v, running")),
		target{ratios: []float64{1.3}, megabytes: 100})
	add("while-refresh", "… its refresh", q, q.refreshed, ratio(0.1))
	q = under(ask(line, "v", each("1d", "avg"), q.check), year.prefix()+".d0.running")
	both := line.rawRead("v")
	both.statement = fmt.Sprintf("select %s.d0.v, %s.d0.running from root.%s where time < %d", line.name(), year.name(), database, millisAt(line.seconds))
	add("while-path", "… While another device's signal at 1 Hz, by its full path", q, q.besideFloor(both), target{ratios: []float64{1.5}, megabytes: 120})
	all[len(all)-1].data = datasets{line, year}
	meters := plant{kind: "meters", devices: size(1000), seconds: 7200, signals: []signal{wave}}
	plcs := plant{kind: "plcs", devices: meters.devices, seconds: meters.seconds, signals: []signal{signalOf("running", 1, isRunning)}}
	q = under(ask(meters, "v", each("1d", "avg"), meters.forEach(daily(mean(isRunning)))), plcs.prefix()+".*.running")
	both = meters.rawRead("v")
	both.statement, both.rows = fmt.Sprintf("select v, running from %s.*, %s.* align by device", meters.prefix(), plcs.prefix()), 2*both.rows
	add("while-partners", thousands(meters.devices)+" lines at 1 Hz for two hours, While each one's PLC runs", q, q.besideFloor(both), ratio(1.5))
	all[len(all)-1].data = datasets{meters, plcs}
	text := plant{kind: "text", devices: 1, seconds: size(4_000_000), signals: []signal{signalOf("state", 1, stateAt)}}
	q = ask(text, "state", nil, checkStates(stateAt))
	add("text-auto", "`auto` on "+thousands(text.seconds)+" text points", q, q.besideFloor(q.rawRead("state")), target{megabytes: 100})

	fleet := plant{kind: "fleet", devices: size(2000), seconds: 60, signals: []signal{wave}}
	q = ask(fleet, "v", rig.JSON{"read": "latest"}, fleet.checkFrom(59))
	last := floorWork{statement: "select last v from " + fleet.prefix() + ".*", rows: fleet.devices, pageSizes: []int32{10_000}}
	add("fleet-latest", thousands(fleet.devices)+" devices: `latest`", q, q.besideFloor(last), ratio(4))
	wildcard := ask(fleet, "v", nil, fleet.checkFrom(0))
	add("fleet-auto", "… `auto` on 60 points each", wildcard, wildcard.besideFloor(fleet.rawRead("v")), ratio(1.6))
	chosen := ask(fleet, "v", rig.JSON{"series": []string{fleet.prefix() + ".$d.v"}, "variables": rig.JSON{"d": fleet.deviceNames()}}, wildcard.check)
	if fleet.devices <= 10_000 { // The limit on a path's combinations.
		add("fleet-all", "… chosen by a variable's All", chosen, func(s *stage) ([]contender, error) {
			return []contender{chosen.ask(s, "", false), wildcard.ask(s, "the wildcard", false)}, nil
		}, ratio(1.5))
	}

	table := plant{kind: "table", devices: size(10_000), seconds: 60, signals: []signal{meter}, table: true, chatty: 3600}
	if table.devices <= 20_000 { // The limit on a result's series.
		q = ask(table, "meter", nil, table.checkChatty)
		add("devices-auto", fmt.Sprintf("A table of %s devices, one of them chatty: `auto`", thousands(table.devices)), q,
			q.besideFloor(q.rawRead("meter")), target{megabytes: 200})
	}
	q = ask(table, "meter", each("5s", "increase"), table.checkTotalIncrease)
	q.query["splitBy"] = []string{}
	add("devices-increase", "… their total `increase` by `5s`", q, q.besideFloor(q.rawRead("meter")), target{megabytes: 200})

	short := plant{kind: "short", devices: 1, seconds: 1000 * factor, signals: []signal{wave}}
	q = ask(short, "v", rig.JSON{"series": []string{short.prefix() + ".d0.v"}}, checkSpikes)
	add("short-auto", thousands(short.seconds)+" points from the builder, `auto`", q, q.besideFloor(q.rawRead("v")), ratio(2.5))
	all[len(all)-1].repetitions = 201
	return all
}
