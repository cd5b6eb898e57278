package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strconv"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/data"
	"google.golang.org/protobuf/proto"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/stubs"
	"github.com/native-iotdb/native-iotdb-datasource/workbench/host"
)

// stage is what one row runs on. Its plugin process is new, so that the process's peak memory is the row's.
type stage struct {
	options
	tenfold  bool
	process  *host.Plugin
	profiler profiler
	sessions []*stubs.Session
}

func newStage(o options, r row) (s *stage, err error) {
	s = &stage{options: o, tenfold: r.factor > 1}
	var env []string
	if o.profiles != "" {
		if s.profiler, err = newProfiler(); err != nil {
			return nil, err
		}
		env = s.profiler.env()
	}
	s.process, err = host.Load(o.plugin, host.Options{Env: env})
	return s, err
}

func (s *stage) close() {
	for _, session := range s.sessions {
		session.Close()
	}
	s.process.Close()
}

// source is a new data source with the default settings, but for the limits that the tenfold rows need.
func (s *stage) source(jsonData rig.JSON) backend.PluginContext {
	var limits rig.JSON
	if s.tenfold {
		limits = rig.JSON{"maxValues": 200_000_000, "timeout": 600}
	}
	source, _ := s.server.Settings(limits, jsonData).Context() // These settings are all valid JSON.
	return source
}

// query ends when the whole gRPC answer has arrived. Decoding its Arrow is Grafana's work, and part of the check.
func (s *stage) query(source backend.PluginContext, r rig.Request, query rig.JSON, check func(data.Frames) error) (answer, error) {
	request, err := r.Build(source, query)
	if err != nil {
		return answer{}, err
	}
	raw, err := s.process.QueryDataRaw(context.Background(), request)
	if err != nil {
		return answer{}, err
	}
	return answer{bytes: proto.Size(raw), check: func() error {
		decoded, err := backend.FromProto().ConsumeQueryDataResponse(raw)
		if err != nil {
			return err
		}
		response := decoded.Responses["A"]
		if response.Error != nil {
			return response.Error
		}
		return check(response.Frames)
	}}, nil
}

var highWaterMark = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)

// peakMegabytes is the most resident memory that the process has had. Only Linux tells.
func (s *stage) peakMegabytes() (float64, error) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", s.process.PID()))
	if err != nil {
		return 0, err
	}
	match := highWaterMark.FindSubmatch(status)
	if match == nil {
		return 0, errors.New("the process's status has no VmHWM")
	}
	kibibytes, err := strconv.ParseFloat(string(match[1]), 64)
	return kibibytes * 1024 / 1e6, err
}
