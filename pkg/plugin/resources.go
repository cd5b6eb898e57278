package plugin

import (
	"net/http"
)

// routes lists the resources. All but statements are internal to the plugin.
func (d *DataSource) routes() http.Handler {
	mux := http.NewServeMux()
	d.browseRoutes(mux)
	mux.HandleFunc("POST /preview", resource(d, d.preview))
	mux.HandleFunc("POST /convert", resource(d, d.convert))
	mux.HandleFunc("POST /statements", d.statements)
	return mux
}
