package plugin

import (
	"cmp"
	"context"
	"encoding/json"
	"net/http"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/expand"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

const (
	defaultPageSize = 200
	largestPageSize = 100_000
)

// browseRoutes adds the routes that the editors read the schema through.
func (d *DataSource) browseRoutes(mux *http.ServeMux) {
	mux.Handle("GET /server", browse(d, iotdb.Tree, browsing.server))
	mux.Handle("POST /tree/children", browse(d, iotdb.Tree, browsing.children))
	mux.Handle("POST /tree/search", browse(d, iotdb.Tree, browsing.search))
	mux.Handle("POST /tree/series", browse(d, iotdb.Tree, browsing.series))
	mux.Handle("POST /tree/match", browse(d, iotdb.Tree, browsing.match))
	mux.Handle("POST /tree/latest", browse(d, iotdb.Tree, browsing.latest))
	mux.Handle("POST /tree/label-keys", browse(d, iotdb.Tree, browsing.labelKeys))
	mux.Handle("POST /tree/label-values", browse(d, iotdb.Tree, browsing.labelValues))
	mux.Handle("POST /table/databases", browse(d, iotdb.Table, browsing.databases))
	mux.Handle("POST /table/tables", browse(d, iotdb.Table, browsing.tables))
	mux.Handle("POST /table/columns", browse(d, iotdb.Table, browsing.columns))
	mux.Handle("POST /table/values", browse(d, iotdb.Table, browsing.values))
}

// browseRequest is the body of any of these routes. Each reads the fields it needs.
type browseRequest struct {
	Path, Text, Key, Contains      string
	Patterns, Paths                []string
	Database, Table, Column, Where string
	Variables                      map[string][]string
	From, To                       *int64
	Offset                         *int
	Limit                          int
	Thorough                       bool
	// Filters narrow a list of values.
	Filters json.RawMessage
}

// browsing is one request, and what it takes to answer it.
type browsing struct {
	browseRequest
	source          catalog.Source
	traits          iotdb.Traits
	scope           expand.Scope
	within          *query.Range
	defaultDatabase string
	filters         []query.Filter
}

func browse[Out any](d *DataSource, model iotdb.Model, answer func(browsing, context.Context) (Out, error)) http.Handler {
	return resource(d, func(ctx context.Context, request browseRequest) (none Out, err error) {
		ctx, cancel := context.WithTimeout(ctx, d.settings.Timeout)
		defer cancel()
		b := browsing{browseRequest: request, source: catalog.Interactive(d.client), defaultDatabase: d.settings.Database}
		if b.traits, err = d.client.Traits(ctx); err != nil {
			return none, err
		}
		if model == iotdb.Table && !b.traits.TableModel {
			return none, b.traits.Lacks("The table model", "2.0")
		}
		b.Limit = min(cmp.Or(max(b.Limit, 0), defaultPageSize), largestPageSize)
		q := query.Query{
			Model: model, Variables: b.Variables, Zone: d.settings.Zone, AllowJexl: d.settings.AllowJexl,
			Range: query.Range{To: time.Now().UnixMilli()}, Interval: time.Minute, MaxDataPoints: 1,
		}
		if b.From != nil && b.To != nil {
			q.Range = query.Range{From: *b.From, To: *b.To}
			b.within = &q.Range
		}
		if b.filters, err = query.ParseFilters(b.Filters); err != nil {
			return none, err
		}
		q.AdHocFilters = b.filters
		b.scope = expand.NewScope(q, b.traits)
		return answer(b, ctx)
	})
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

func (b browsing) server(context.Context) (serverInfo, error) {
	info := serverInfo{
		Version: b.traits.Version, Models: []iotdb.Model{iotdb.Tree}, Precision: b.traits.Precision(),
		Database: b.defaultDatabase, Capabilities: map[string]bool{"search": b.traits.SchemaSearch},
	}
	if b.traits.TableModel {
		info.Models = append(info.Models, iotdb.Table)
	}
	return info, nil
}
