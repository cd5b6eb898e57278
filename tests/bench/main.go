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
	sweep       bool
	showLog     bool
	write       bool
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
	flag.BoolVar(&o.sweep, "sweep", false, "Run the wide sweep in place of the rows that have targets.")
	flag.BoolVar(&o.write, "write", false, "Put the figures of a whole run into "+figuresPage+".")
	flag.BoolVar(&o.showLog, "log", false, "Print the plugin's log.")
	flag.BoolVar(&o.onlyLoad, "load", false, "Load the rows' data, and time nothing. For a server that is kept.")
	flag.StringVar(&o.profiles, "profile", "", "Write the plugin's statements, and its CPU and allocation profiles, for each row into this `folder`.")
	flag.Parse()
	switch {
	case flag.NArg() > 0:
		return o, fmt.Errorf("Unexpected argument %q. To pick rows, use --only.", flag.Arg(0))
	case o.server.Address == "":
		return o, errors.New("Name a server with --address, or let `npm run bench` start one.")
	case o.scale < 0.001 || o.scale > 1:
		return o, errors.New("--scale must be from 0.001 to 1.")
	case o.write && (*only != "" || o.scale != 1 || o.tenfold):
		return o, errors.New("--write takes a whole run at the usual size. Leave out --only, --scale and --tenfold.")
	case o.repetitions < 0 || o.repetitions > maxRepetitions:
		return o, fmt.Errorf("--repetitions must be from 1 to %d.", maxRepetitions)
	}
	if o.only, err = regexp.Compile(*only); err != nil {
		return o, fmt.Errorf("--only: %w", err)
	}
	return o, nil
}

func run(o options) error {
	chosen, err := o.chosenRows(1)
	if err != nil {
		return err
	}
	if len(chosen) == 0 {
		return fmt.Errorf("No row matches %q. docs/benchmark.md explains their names.", o.only)
	}
	if o.tenfold {
		larger, err := o.chosenRows(10)
		if err != nil {
			return err
		}
		chosen = append(chosen, larger...)
	}
	if o.onlyLoad {
		return loadAll(o.server, chosen)
	}
	if o.sweep {
		return sweep(o, chosen)
	}
	results, failures := measureAll(o, chosen)
	if len(results) > 0 {
		fmt.Print(report(o, results))
	}
	if o.write && failures == nil {
		return writeFigures(figuresPage, "rows", rowFigures(results))
	}
	return failures
}

func measureAll(o options, all []row) (results []result, failures error) {
	for _, r := range all {
		if measured, err := loadAndMeasure(o, r); err != nil {
			failures = errors.Join(failures, fmt.Errorf("%s FAILED: %w", r, err))
		} else {
			results = append(results, measured)
		}
	}
	return results, failures
}

func (o options) chosenRows(factor int) (all []row, err error) {
	if o.sweep {
		all, err = sweepRows(o.scale, factor)
	} else {
		all = rows(o.scale, factor)
	}
	return slices.DeleteFunc(all, func(r row) bool { return !o.only.MatchString(r.name) }), err
}

func loadAll(server rig.Server, all []row) error {
	for _, r := range all {
		if err := r.data.load(server); err != nil {
			return fmt.Errorf("loading for %s: %w", r, err)
		}
	}
	return nil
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
