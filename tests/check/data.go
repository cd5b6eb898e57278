package main

import (
	"context"
	"fmt"
	"slices"
)

const (
	// start is 2024-03-30 00:00 UTC.
	start    = 1711756800000
	hour     = 3_600_000
	step     = 10_000
	readings = 6 * hour / step
)

var devices = []string{"a", "b"}

// reading is one row of a device.
type reading struct {
	at          int64
	temp, meter float64
	state       string
}

// readingsOf gives device b other timestamps than a, whose readings fall on the hour.
func readingsOf(device string) []reading {
	n := slices.Index(devices, device)
	all := make([]reading, readings)
	for i := range all {
		all[i] = reading{
			at: start + int64(i*step+n*3000), temp: float64((i*37+n*11)%101) - 19.5, meter: float64(i*(n+2)) + 0.5, state: "run",
		}
		if i%500 >= 400 {
			all[i].state = "jam"
		}
	}
	return all
}

// load writes every tenth row late, after the others have been flushed to files.
func (s *server) load(ctx context.Context, model string) error {
	zeros := map[string]string{"us": "000", "ns": "000000"}[s.Precision]
	var schema, onTime, late []string
	if model == "table" {
		schema = []string{"create table " + s.database +
			".m(unit string tag, temp double field, meter double field, state string field)"}
	}
	for _, device := range devices {
		into := fmt.Sprintf("root.%s.%s(timestamp, temp, meter, state) values (", s.database, device)
		if model == "table" {
			into = fmt.Sprintf("%s.m(unit, time, temp, meter, state) values ('%s', ", s.database, device)
		} else {
			create := "create timeseries root." + s.database + "." + device + ".%s with datatype=%s, encoding=PLAIN"
			schema = append(schema, fmt.Sprintf(create, "temp", "DOUBLE"), fmt.Sprintf(create, "meter", "DOUBLE"),
				fmt.Sprintf(create, "state", "TEXT"))
		}
		for i, r := range readingsOf(device) {
			statement := fmt.Sprintf("insert into %s%d%s, %v, %v, '%s')", into, r.at, zeros, r.temp, r.meter, r.state)
			if i%10 == 5 {
				late = append(late, statement)
			} else {
				onTime = append(onTime, statement)
			}
		}
	}
	if err := s.run(model, schema...); err != nil {
		return err
	}
	if err := s.insert(ctx, model, onTime); err != nil {
		return err
	}
	// A user who may not flush still gets the checks.
	if model == "table" {
		_ = s.run(model, "flush "+s.database)
	} else {
		_ = s.run(model, "flush root."+s.database)
	}
	return s.insert(ctx, model, late)
}
