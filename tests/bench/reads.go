package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"golang.org/x/sync/errgroup"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// rawRead is every point, through the plugin and through both baselines.
func rawRead(query func(points) rig.JSON) func(*stage, points) ([]contender, error) {
	return func(s *stage, p points) ([]contender, error) {
		source := s.source(nil)
		plugin := contender{run: func() (answer, error) { return s.query(source, p.coldRequest(), query(p), p.checkAll) }}
		return s.beside(plugin, p)
	}
}

// reducedRead is a panel's first read of far more points than it has pixels. The baselines read them all.
func reducedRead(s *stage, p points) ([]contender, error) {
	return s.beside(s.coldPanel("", s.source(nil), p), p)
}

func (s *stage) coldPanel(name string, source backend.PluginContext, p points) contender {
	return contender{name: name, run: func() (answer, error) {
		return s.query(source, p.coldRequest(), p.builderQuery("auto"), p.checkReduced(0))
	}}
}

// refreshedRead moves the panel's range on by five seconds each time. Warming up fills the cache.
// The first read has a data source of its own, so that it cannot help the refresh.
func refreshedRead(s *stage, p points) ([]contender, error) {
	source, first := s.source(rig.JSON{"refreshCache": true}), 0
	refresh := contender{run: func() (answer, error) {
		first = (first + refreshPoints) % sparePoints
		return s.query(source, p.request(first), p.builderQuery("auto"), p.checkReduced(first))
	}}
	return []contender{refresh, s.coldPanel(firstName, s.source(nil), p)}, nil
}

// sharedRead lasts until the last viewer has its answer. The cache is off, so only sharing can help.
func sharedRead(s *stage, p points) ([]contender, error) {
	source := s.source(nil)
	crowd := func(name string, size int) contender {
		return contender{name: name, run: func() (answer, error) {
			view := func() (answer, error) {
				return s.query(source, p.request(0), p.builderQuery("auto"), p.checkReduced(0))
			}
			return together(size, slices.Repeat([]func() (answer, error){view}, size))
		}}
	}
	return []contender{crowd("", viewers), crowd(oneName, 1)}, nil
}

// together makes some calls, so many at a time.
func together(atOnce int, calls []func() (answer, error)) (answer, error) {
	answers := make([]answer, len(calls))
	var group errgroup.Group
	group.SetLimit(atOnce)
	for i, call := range calls {
		group.Go(func() (err error) {
			answers[i], err = call()
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return answer{}, err
	}
	all := answer{check: func() (err error) {
		for i, one := range answers {
			if failure := one.check(); failure != nil {
				err = errors.Join(err, fmt.Errorf("call %d: %w", i, failure))
			}
		}
		return err
	}}
	for _, one := range answers {
		all.bytes += one.bytes
	}
	return all, nil
}
