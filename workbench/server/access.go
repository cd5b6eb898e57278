package server

import (
	"net/http"
	"net/url"
	"slices"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
)

type role int

const (
	viewer role = iota
	editor
	admin
)

var roleNames = []string{"Viewer", "Editor", "Admin"}

func (r role) String() string { return roleNames[r] }

// roleOf reads the page's role switch.
func roleOf(r *http.Request) role {
	cookie, err := r.Cookie("workbench_role")
	if err != nil {
		return admin
	}
	return max(viewer, role(slices.Index(roleNames, cookie.Value)))
}

func userOf(r *http.Request) *backend.User {
	return &backend.User{Login: "workbench", Name: "Workbench", Role: roleOf(r).String()}
}

// localOnly keeps other web sites out. The host's name stops one that points its own name at this machine,
// and the origin stops one that calls localhost outright.
func localOnly(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		name := (&url.URL{Host: r.Host}).Hostname()
		origin := r.Header.Get("Origin")
		if name != "localhost" && name != "127.0.0.1" || origin != "" && origin != "http://"+r.Host {
			fail(w, refusal{http.StatusForbidden, "The workbench answers only its own page, at localhost."})
			return
		}
		next.ServeHTTP(w, r)
	})
}
