// Package schemaapi serves the routes that the editors read the schema through.
package schemaapi

import (
	"cmp"
	"context"
	"encoding/json"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/settings"
)

const (
	defaultPageSize = 200
	largestPageSize = 100_000
)

// API serves the routes of one data source.
type API struct {
	Client   *iotdb.Client
	Settings settings.Settings
}

// Handler answers one route with a value to send as JSON.
type Handler func(API, context.Context, Request) (any, error)

// Routes holds the handler of each route.
var Routes = map[string]Handler{
	"GET /server":             route(iotdb.Tree, call.server),
	"POST /tree/children":     route(iotdb.Tree, call.children),
	"POST /tree/search":       route(iotdb.Tree, call.search),
	"POST /tree/series":       route(iotdb.Tree, call.series),
	"POST /tree/match":        route(iotdb.Tree, call.match),
	"POST /tree/latest":       route(iotdb.Tree, call.latest),
	"POST /tree/label-keys":   route(iotdb.Tree, call.labelKeys),
	"POST /tree/label-values": route(iotdb.Tree, call.labelValues),
	"POST /signals/count":     route(iotdb.Tree, call.countSignals),
	"POST /table/databases":   route(iotdb.Table, call.databases),
	"POST /table/tables":      route(iotdb.Table, call.tables),
	"POST /table/columns":     route(iotdb.Table, call.columns),
	"POST /table/related":     route(iotdb.Table, call.related),
	"POST /table/values":      route(iotdb.Table, call.values),
}

// Request is the body of any of these routes. Each reads the fields it needs.
type Request struct {
	Path, Text, Key, Contains, Match string
	Patterns, Paths                  []string
	Database, Table, Column, Where   string
	Variables                        map[string][]string
	From, To                         *int64
	Offset                           *int
	Limit                            int
	Thorough                         bool
	// Filters narrow a list of values.
	Filters json.RawMessage
}

// call is one request, and what it takes to answer it.
type call struct {
	Request
	catalog         catalog.Catalog
	traits          iotdb.Traits
	scope           interpolate.Scope
	within          *query.Range
	defaultDatabase string
	filters         []query.Filter
}

func route[Out any](model iotdb.Model, serve func(call, context.Context) (Out, error)) Handler {
	return func(api API, ctx context.Context, request Request) (any, error) {
		ctx, cancel := context.WithTimeout(ctx, api.Settings.Timeout)
		defer cancel()
		c, err := api.newCall(ctx, model, request)
		if err != nil {
			return nil, err
		}
		return serve(c, ctx)
	}
}

func (api API) newCall(ctx context.Context, model iotdb.Model, request Request) (c call, err error) {
	c = call{Request: request, defaultDatabase: api.Settings.Database}
	if c.traits, err = api.Client.Traits(ctx); err != nil {
		return c, err
	}
	if model == iotdb.Table && !c.traits.TableModel {
		return c, c.traits.Lacks(messages.TheTableModel, "2.0")
	}
	if c.filters, err = query.ParseFilters(c.Filters); err != nil {
		return c, err
	}
	c.catalog = catalog.NewInteractive(api.Client, c.traits)
	c.Limit = min(cmp.Or(max(c.Limit, 0), defaultPageSize), largestPageSize)
	q := query.Query{
		Model: model, Variables: c.Variables, Zone: api.Settings.Zone, AllowJexl: api.Settings.AllowJexl,
		Range: query.Range{To: time.Now().UnixMilli()}, Interval: time.Minute, MaxDataPoints: 1, AdHocFilters: c.filters,
	}
	if c.From != nil && c.To != nil {
		q.Range = query.Range{From: *c.From, To: *c.To}
		c.within = &q.Range
	}
	c.scope = interpolate.NewScope(q, c.traits).WithNodeLookup(c.catalog.NodeLookup(ctx))
	return c, nil
}

// page is a list as the editors get it.
type page[T any] struct {
	Items   []T  `json:"items"`
	Partial bool `json:"partial"`
	// Next is the offset to ask for next.
	Next *int `json:"next,omitempty"`
}

func pageOf[From, To any](list catalog.List[From], convert func(From) To) page[To] {
	items := make([]To, len(list.Items))
	for i, item := range list.Items {
		items[i] = convert(item)
	}
	return page[To]{Items: items, Partial: list.Partial}
}

func namePage(list catalog.List[string]) page[string] {
	return pageOf(list, func(name string) string { return name })
}

type serverInfo struct {
	Version      string          `json:"version"`
	Models       []iotdb.Model   `json:"models"`
	Precision    string          `json:"precision"`
	Database     string          `json:"database"`
	Capabilities map[string]bool `json:"capabilities"`
}

func (c call) server(context.Context) (serverInfo, error) {
	info := serverInfo{
		Version: c.traits.Version, Models: c.traits.Models(), Precision: c.traits.Precision(),
		Database: c.defaultDatabase, Capabilities: map[string]bool{"search": c.traits.SchemaSearch},
	}
	return info, nil
}
