package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/grafana/grafana-plugin-sdk-go/backend"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/stubs"
	"github.com/native-iotdb/native-iotdb-datasource/workbench/host"
)

type login struct{ address, username, password string }

// server is an IoTDB as the built plugin reaches it. The health check fills in the exported fields.
type server struct {
	Version, Precision string
	Models             []string

	address  string
	database string
	process  *host.Plugin
	source   backend.PluginContext
}

func connect(plugin string, l login) (s *server, err error) {
	s = &server{address: l.address, database: "grafana_check_" + strings.ToLower(rand.Text()[:8])}
	s.source, err = rig.Settings{
		JSONData: rig.JSON{"address": l.address, "username": l.username, "allowStatements": true},
		Secure:   map[string]string{"password": l.password},
	}.Context()
	if err != nil {
		return nil, err
	}
	s.source.User.Role = rig.Admin
	if s.process, err = host.Load(plugin, host.Options{}); err != nil {
		return nil, err
	}
	health, err := s.process.CheckHealth(context.Background(), &backend.CheckHealthRequest{PluginContext: s.source})
	if err == nil && health.Status != backend.HealthStatusOk {
		err = errors.New(health.Message)
	}
	if err != nil {
		s.process.Close()
		return nil, err
	}
	return s, json.Unmarshal(health.JSONDetails, s)
}

// run sends statements through the plugin's console, and returns the first error.
func (s *server) run(model string, statements ...string) error {
	body, err := json.Marshal(rig.JSON{"model": model, "statements": statements})
	if err != nil {
		return err
	}
	response, err := s.process.Resource(context.Background(), &backend.CallResourceRequest{
		PluginContext: s.source, Method: "POST", Path: "statements", URL: "statements", Body: body,
	})
	if err != nil {
		return err
	}
	var reply struct {
		Message string
		Results []struct{ Error string }
	}
	if err := json.Unmarshal(response.Body, &reply); err != nil {
		return err
	}
	for _, result := range reply.Results {
		reply.Message = cmp.Or(reply.Message, result.Error)
	}
	if reply.Message != "" {
		return errors.New(reply.Message)
	}
	return nil
}

func (s *server) isBefore1() bool { return strings.HasPrefix(s.Version, "0.") }

func (s *server) createDatabase(model string) error {
	switch {
	case model == "table":
		return s.run(model, "create database "+s.database)
	case s.isBefore1():
		return s.run(model, "set storage group to root."+s.database)
	}
	return s.run(model, "create database root."+s.database)
}

func (s *server) deleteDatabase(model string) error {
	switch {
	case model == "table":
		return s.run(model, "drop database "+s.database)
	case s.isBefore1():
		return s.run(model, "delete storage group root."+s.database)
	}
	return s.run(model, "delete database root."+s.database)
}

func (s *server) insert(ctx context.Context, model string, statements []string) error {
	for some := range slices.Chunk(statements, 500) {
		if err := ctx.Err(); err != nil {
			return err
		}
		write := func() error { return s.run(model, some...) }
		if s.Version == "1.0.1" {
			write = func() error { return s.insertAsBatch(some) }
		}
		if err := write(); err != nil {
			return err
		}
	}
	return nil
}

// insertAsBatch serves 1.0.1, which fails on an insert that is sent as a statement. It takes host:port and root.
func (s *server) insertAsBatch(statements []string) error {
	session, err := stubs.Open(stubs.Target{Address: s.address})
	if err != nil {
		return err
	}
	defer session.Close()
	return session.Batch(statements)
}
