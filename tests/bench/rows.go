package main

import (
	"fmt"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// The names of the baselines.
const (
	floorName = "floor"
	restName  = "REST"
	firstName = "first read"
	oneName   = "one viewer"
)

const viewers = 50

// row is one line of the report: the plugin at some work, and the baselines to time beside it.
type row struct {
	name, work string
	// factor is 1, or 10 for the same row at ten times the size.
	factor      int
	repetitions int
	data        dataset
	// contenders gives the plugin's contender, then the baseline that the ratio is to, then any others.
	contenders func(*stage) ([]contender, error)
	target
}

// dataset writes itself to a server that does not hold it yet.
type dataset interface{ load(rig.Server) error }

type datasets []dataset

func (all datasets) load(server rig.Server) error {
	for _, d := range all {
		if err := d.load(server); err != nil {
			return err
		}
	}
	return nil
}

// target holds a row's upper bounds. Zero is no bound.
type target struct {
	// ratios has the aim, then any looser bound that the plugin must never pass.
	ratios    []float64
	megabytes float64
	time      time.Duration
}

func (r row) String() string {
	if r.factor > 1 {
		return fmt.Sprintf("%s×%d", r.name, r.factor)
	}
	return r.name
}

func rows(scale float64, factor int) []row {
	size := func(n int) int { return max(1, int(float64(n)*scale)) * factor }
	short := points{series: 1, each: 1000 * factor}
	long := points{series: 1, each: size(1_000_000)}
	wide := points{series: size(100), each: 10_000}
	table := points{series: size(100), each: 10_000, table: true}
	huge := points{series: 1, each: size(10_000_000), growing: true}

	var all []row
	add := func(name, work string, repetitions int, data points, contenders func(*stage, points) ([]contender, error), t target) {
		if factor > 1 {
			repetitions, t = max(3, repetitions/3), target{}
		}
		all = append(all, row{
			name: name, work: work, factor: factor, repetitions: repetitions, data: data, target: t,
			contenders: func(s *stage) ([]contender, error) { return contenders(s, data) },
		})
	}
	raw := func(name string, repetitions int, data points, t target) {
		add(name+"-sql", data.String()+", SQL", repetitions, data, rawRead(points.sqlQuery), t)
		add(name+"-builder", data.String()+", builder", repetitions, data, rawRead(points.rawQuery), t)
	}
	raw("short", 201, short, target{ratios: []float64{1.5}})
	raw("long", 21, long, target{ratios: []float64{1.5, 2.5}, megabytes: 120})
	raw("wide", 21, wide, target{ratios: []float64{1.25, 1.7}, megabytes: 120})
	raw("table", 21, table, target{ratios: []float64{1.6}})
	add("auto", fmt.Sprintf("%s in a %s-pixel panel, `auto`", huge, thousands(pixels)), 7, huge, reducedRead, target{ratios: []float64{0.5}})
	add("refresh", "The same panel, five seconds later", 9, huge, refreshedRead, target{ratios: []float64{0.1}})
	add("viewers", fmt.Sprintf("%d viewers of that panel at once", viewers), 7, huge, sharedRead, target{ratios: []float64{2}})
	all = append(all, plantRows(size, factor)...)
	if factor > 1 {
		return all
	}

	schema := catalog{devices: size(10_000), measurements: 10}
	browse := func(name, work string, call func(*stage, catalog) contender) {
		all = append(all, row{
			name: name, work: fmt.Sprintf("%s, among %s series", work, thousands(schema.devices*schema.measurements)),
			factor: 1, repetitions: 9, data: schema, target: target{time: 300 * time.Millisecond},
			contenders: func(s *stage) ([]contender, error) { return []contender{call(s, schema)}, nil },
		})
	}
	browse("browse", "The series browser's first page", browsePage)
	browse("search", "The first page of a search", searchPage)
	return all
}
