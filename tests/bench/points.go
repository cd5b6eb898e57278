package main

import (
	"fmt"
	"math"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/stubs"
)

const (
	database   = "bench"
	firstMilli = 1_704_067_200_000 // The start of 2024.
	stepMillis = 100
	// refreshPoints is five seconds' worth.
	refreshPoints  = 5000 / stepMillis
	maxRepetitions = 1000
	sparePoints    = 20 * maxRepetitions * refreshPoints
	spikeEvery     = 270_001
	loadPoints     = 1_000_000
)

// points is a set of DOUBLE series with the same times. Its name holds its size, so a kept server is loaded once.
type points struct {
	series, each int
	table        bool
	// growing series go on past their range, for refreshes to move into.
	growing bool
}

func (p points) String() string {
	switch {
	case p.table:
		return fmt.Sprintf("%s × %s, table model", thousands(p.series), thousands(p.each))
	case p.series > 1:
		return fmt.Sprintf("%s × %s, tree model", thousands(p.series), thousands(p.each))
	}
	return fmt.Sprintf("1 × %s points", thousands(p.each))
}

func (p points) name() string {
	if p.growing {
		return fmt.Sprintf("g%dx%d", p.series, p.each)
	}
	return fmt.Sprintf("p%dx%d", p.series, p.each)
}

func (p points) prefix() string { return "root." + database + "." + p.name() }

// label is the value of the label `device` on a series.
func (p points) label(series int) string {
	if p.table {
		return fmt.Sprintf("d%d", series)
	}
	return fmt.Sprintf("%s.d%d", p.prefix(), series)
}

func timeOf(point int) int64 { return firstMilli + int64(point)*stepMillis }

func isSpike(point int) bool { return point%spikeEvery == 777 }

// value is a noisy wave with two decimals, as from a sensor. Past the range each point is the highest yet,
// so a refresh that lacks the newest point is seen to be stale.
func (p points) value(series, point int) float64 {
	if point >= p.each {
		return float64(1000 + point - p.each)
	}
	if isSpike(point) {
		return 97.5
	}
	noise := float64(uint32(point)*2654435761>>24) / 128
	return math.Round(100*(20+10*math.Sin(float64(point)/5000+float64(series))+noise)) / 100
}

func (p points) stored() int {
	if p.growing {
		return p.each + sparePoints
	}
	return p.each
}

func (p points) open(server rig.Server) (*stubs.Session, error) {
	return stubs.Open(stubs.Target{Address: server.Address, Table: p.table, Database: database})
}

func (p points) load(server rig.Server) error {
	session, err := p.open(server)
	if err != nil {
		return err
	}
	defer session.Close()
	count := fmt.Sprintf("select count(v) from %s.* group by level=2", p.prefix())
	if p.table {
		count = "select count(v) from " + p.name()
		if err := session.Exec("create database if not exists " + database); err != nil {
			return err
		}
	}
	if holds(session, count, p.series*p.stored()) {
		return nil
	}
	for series := range p.series {
		for first := 0; first < p.stored(); first += loadPoints {
			if err := p.insert(session, series, first, min(loadPoints, p.stored()-first)); err != nil {
				return err
			}
		}
	}
	return flush(server)
}

func (p points) insert(session *stubs.Session, series, first, count int) error {
	times, values := make([]int64, count), make([]float64, count)
	for i := range count {
		times[i], values[i] = timeOf(first+i), p.value(series, first+i)
	}
	if p.table {
		return session.InsertRows(p.name(), map[string]string{"device": p.label(series)}, times, map[string]any{"v": values})
	}
	return session.Insert(p.label(series), "v", times, values)
}

// holds reports whether a count gives that number. Counting what does not exist yet may be an error.
func holds(session *stubs.Session, count string, want int) bool {
	result, err := session.Read(count)
	return err == nil && len(result.Rows) == 1 && fmt.Sprint(result.Rows[0][0]) == fmt.Sprint(want)
}

// flush moves both models' data into files, where a dashboard's history lies.
func flush(server rig.Server) error {
	session, err := stubs.Open(stubs.Target{Address: server.Address})
	if err != nil {
		return err
	}
	defer session.Close()
	return session.Exec("flush")
}
