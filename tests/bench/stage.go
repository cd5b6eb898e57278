package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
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
	// sessions are the floor's, by whether they speak the table model.
	sessions map[bool]*stubs.Session
	// plain is a data source that keeps its connections from one case of the sweep to the next.
	plain backend.PluginContext
	// statements is what the plugin says that it ran for the last answer that was checked.
	statements string
}

func newStage(o options, r row) (s *stage, err error) {
	s = &stage{options: o, tenfold: r.factor > 1, sessions: map[bool]*stubs.Session{}}
	s.plain = s.source(nil)
	var process host.Options
	if o.showLog {
		process.Log = os.Stderr
	}
	if o.profiles != "" {
		if s.profiler, err = newProfiler(); err != nil {
			return nil, err
		}
		process.Env = s.profiler.env()
	}
	s.process, err = host.Load(o.plugin, process)
	return s, err
}

func (s *stage) close() {
	for _, session := range s.sessions {
		session.Close()
	}
	s.process.Close()
}

func (s *stage) session(table bool) (*stubs.Session, error) {
	if s.sessions[table] == nil {
		session, err := points{table: table}.open(s.server)
		if err != nil {
			return nil, err
		}
		s.sessions[table] = session
	}
	return s.sessions[table], nil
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
		if len(response.Frames) > 0 && response.Frames[0].Meta != nil {
			s.statements = response.Frames[0].Meta.ExecutedQueryString
		}
		return check(response.Frames)
	}}, nil
}

// post calls one of the editor's routes.
func (s *stage) post(route string, request rig.JSON, check func(body []byte) error) (answer, error) {
	body, err := json.Marshal(request)
	if err != nil {
		return answer{}, err
	}
	reply, err := s.process.Resource(context.Background(), &backend.CallResourceRequest{
		PluginContext: s.plain, Method: http.MethodPost, Path: route, URL: route, Body: body,
	})
	if err != nil {
		return answer{}, err
	}
	return answer{bytes: len(reply.Body), check: func() error {
		if reply.Status != http.StatusOK {
			return fmt.Errorf("status %d: %.200s", reply.Status, reply.Body)
		}
		return check(reply.Body)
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
