package plugin

import (
	"context"
	"net/http"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/plugin/schemaapi"
)

// routes lists the resources. All but statements are internal to the plugin.
func (d *DataSource) routes() http.Handler {
	mux := http.NewServeMux()
	for pattern, serve := range schemaapi.Routes {
		mux.HandleFunc(pattern, resource(d, func(ctx context.Context, request schemaapi.Request) (any, error) {
			return serve(schemaapi.API{Client: d.client, Settings: d.settings}, ctx, request)
		}))
	}
	mux.HandleFunc("POST /preview", resource(d, d.preview))
	mux.HandleFunc("POST /signals/applied", resource(d, d.appliedSignals))
	mux.HandleFunc("POST /convert", resource(d, d.convert))
	mux.HandleFunc("POST /statements", d.statements)
	return mux
}
