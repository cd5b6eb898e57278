package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

type options struct {
	server      rig.Server
	rest        string
	plugin      string
	only        *regexp.Regexp
	scale       float64
	repetitions int
	tenfold     bool
	onlyLoad    bool
	profiles    string
}

func main() {
	o, err := parseFlags()
	if err == nil {
		err = run(o)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func parseFlags() (o options, err error) {
	o.server = rig.Server{Name: "bench", Tick: time.Millisecond, Major: 2}
	flag.StringVar(&o.server.Address, "address", "", "`host:port` of a 2.x server that counts in ms. The benchmark writes to it.")
	flag.StringVar(&o.rest, "rest", "", "`host:port` of its REST service. Without it, that baseline is left out.")
	flag.StringVar(&o.plugin, "plugin", "dist", "The built plugin's `folder`.")
	only := flag.String("only", "", "Run only the rows whose name matches this regular `expression`.")
	flag.Float64Var(&o.scale, "scale", 1, "Shrink the data by this `factor`, for a quick trial. Targets hold only at 1.")
	flag.IntVar(&o.repetitions, "repetitions", 0, "Timed rounds a row, instead of each row's own `number`.")
	flag.BoolVar(&o.tenfold, "tenfold", false, "Also run each row at ten times the size.")
	flag.BoolVar(&o.onlyLoad, "load", false, "Load the rows' data, and time nothing. For a server that is kept.")
	flag.StringVar(&o.profiles, "profile", "", "Write the plugin's CPU and allocation profiles for each row into this `folder`.")
	flag.Parse()
	switch {
	case flag.NArg() > 0:
		return o, fmt.Errorf("Unexpected argument %q. To pick rows, use --only.", flag.Arg(0))
	case o.server.Address == "":
		return o, errors.New("Name a server with --address, or let `npm run bench` start one.")
	case o.scale < 0.001 || o.scale > 1:
		return o, errors.New("--scale must be from 0.001 to 1.")
	case o.repetitions < 0 || o.repetitions > maxRepetitions:
		return o, fmt.Errorf("--repetitions must be from 1 to %d.", maxRepetitions)
	}
	if o.only, err = regexp.Compile(*only); err != nil {
		return o, fmt.Errorf("--only: %w", err)
	}
	return o, nil
}

func run(o options) error {
	all := rows(o.scale, 1)
	chosen := slices.DeleteFunc(slices.Clone(all), func(r row) bool { return !o.only.MatchString(r.name) })
	if len(chosen) == 0 {
		return fmt.Errorf("No row matches %q. The rows are %s.", o.only, all)
	}
	if o.tenfold {
		chosen = append(chosen, slices.DeleteFunc(rows(o.scale, 10), func(r row) bool { return !o.only.MatchString(r.name) })...)
	}
	if o.onlyLoad {
		var needed datasets
		for _, r := range chosen {
			needed = append(needed, r.data)
		}
		return needed.load(o.server)
	}
	var results []result
	var failures error
	for _, r := range chosen {
		if measured, err := loadAndMeasure(o, r); err != nil {
			failures = errors.Join(failures, fmt.Errorf("%s FAILED: %w", r, err))
		} else {
			results = append(results, measured)
		}
	}
	if len(results) > 0 {
		fmt.Print(report(o, results))
	}
	return failures
}

func loadAndMeasure(o options, r row) (result, error) {
	started := time.Now()
	if err := r.data.load(o.server); err != nil {
		return result{}, fmt.Errorf("loading: %w", err)
	}
	loaded := time.Now()
	measured, err := measure(o, r)
	fmt.Fprintf(os.Stderr, "%s: loaded in %.0f s, measured in %.0f s\n", r, loaded.Sub(started).Seconds(), time.Since(loaded).Seconds())
	return measured, err
}
