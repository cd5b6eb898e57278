package main

import (
	"fmt"
	"strconv"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// span is the seconds from one up to another, which is not included.
type span struct{ from, to int }

// question is a panel's query on a plant, and how to check its answer over a span.
type question struct {
	plant
	query rig.JSON
	span
	check func(data.Frames, span) error
}

func (q question) ask(s *stage, name string, useCache bool) contender {
	source, within := s.source(rig.JSON{"refreshCache": useCache}), q.span
	return contender{name: name, run: func() (answer, error) {
		if useCache {
			within = span{within.from + 5, within.to + 5}
		}
		asked, request := within, rig.Millis(millisAt(within.from), millisAt(within.to)-1)
		request.MaxDataPoints, request.SkipCache = pixels, !useCache
		return s.query(source, request, q.query, func(frames data.Frames) error { return q.check(frames, asked) })
	}}
}

func (q question) besideFloor(work floorWork) func(*stage) ([]contender, error) {
	return func(s *stage) ([]contender, error) {
		session, err := q.open(s.server)
		if err != nil {
			return nil, err
		}
		s.sessions = append(s.sessions, session)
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
		return question{p, p.query(signal, fields), span{0, p.secondsOf(0)}, check}
	}
	each := func(interval, aggregate string) rig.JSON {
		return rig.JSON{"read": "aggregate", "aggregates": []string{aggregate}, "interval": interval}
	}
	wave, meter := signalOf("v", 1, waveAt), signalOf("meter", 1, meterAt)
	year := func(s signal) plant {
		return plant{kind: "year_" + s.name, devices: 1, seconds: size(365 * secondsPerDay), signals: []signal{s}}
	}

	q := ask(year(meter), "meter", each("1d", "increase"), checkIncrease)
	add("year-increase", "A year at 1 Hz: daily `increase` of a lifetime meter", q, q.besideFloor(q.rawRead("meter")), ratio(0.15))
	q = ask(year(wave), "v", nil, checkSpikes)
	add("year-auto", "… `auto` on numbers", q, q.besideFloor(q.rawRead("v")), ratio(0.5))
	q = ask(year(wave), "v", rig.JSON{"read": "latest", "where": "v > 90"}, checkLastSpike)
	add("year-latest", "… `latest` with `where`", q, q.besideFloor(q.rawRead("v")), ratio(0.05))
	q = ask(year(wave), "v", rig.JSON{"read": "raw", "where": "v > 0", "carryIn": true}, checkCarried)
	q.span = span{q.to + 60, q.to + 120}
	add("year-carry", "… `carryIn` with `where`", q, q.besideFloor(q.rawRead("v")), ratio(0.05))
	q = ask(year(signalOf("running", 1, isRunning)), "running", nil, checkStates(isRunning))
	add("year-states", "… the refresh of a boolean series", q, q.refreshed, ratio(0.1))

	line := plant{kind: "line", devices: 1, seconds: size(10_000_000), signals: []signal{wave, signalOf("running", 600, isRunning)}}
	q = ask(line, "v", each("1d", "avg"), checkRunningMeans)
	q.query["while"] = []rig.JSON{{"key": "running", "operator": "=", "value": "true"}}
	add("while", thousands(line.seconds)+" points: a daily mean with `while`", q, q.besideFloor(q.rawRead("v, running")),
		target{ratios: []float64{1.3}, megabytes: 100})
	add("while-refresh", "… its refresh", q, q.refreshed, ratio(0.1))
	text := plant{kind: "text", devices: 1, seconds: size(4_000_000), signals: []signal{signalOf("state", 1, stateAt)}}
	q = ask(text, "state", nil, checkStates(stateAt))
	add("text-auto", "`auto` on "+thousands(text.seconds)+" text points", q, q.besideFloor(q.rawRead("state")), target{megabytes: 100})

	fleet := plant{kind: "fleet", devices: size(2000), seconds: 60, signals: []signal{wave}}
	q = ask(fleet, "v", rig.JSON{"read": "latest"}, fleet.checkFrom(59))
	last := floorWork{statement: "select last v from " + fleet.prefix() + ".*", rows: fleet.devices, pageSizes: []int32{10_000}}
	add("fleet-latest", thousands(fleet.devices)+" devices: `latest`", q, q.besideFloor(last), ratio(5))
	wildcard := ask(fleet, "v", nil, fleet.checkFrom(0))
	add("fleet-auto", "… `auto` on 60 points each", wildcard, wildcard.besideFloor(fleet.rawRead("v")), ratio(1.6))
	names := make([]string, fleet.devices)
	for i := range names {
		names[i] = "d" + strconv.Itoa(i)
	}
	chosen := ask(fleet, "v", rig.JSON{"series": []string{fleet.prefix() + ".$d.v"}, "variables": rig.JSON{"d": names}}, wildcard.check)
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
