package store

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"
)

// Dashboard is a dashboard's JSON model. Only the page looks inside it.
type Dashboard map[string]any

// UID is the identifier in the dashboard's address.
func (d Dashboard) UID() string { return d.text("uid") }

// Title is the dashboard's name.
func (d Dashboard) Title() string { return d.text("title") }

func (d Dashboard) text(key string) string {
	text, _ := d[key].(string)
	return text
}

// Dashboards holds dashboards by uid. The zero value is ready for concurrent use.
type Dashboards struct {
	mu    sync.Mutex
	byUID map[string]Dashboard
}

// List gives all dashboards, by title.
func (s *Dashboards) List() []Dashboard {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.SortedFunc(maps.Values(s.byUID), func(a, b Dashboard) int { return strings.Compare(a.Title(), b.Title()) })
}

// Get finds a dashboard.
func (s *Dashboards) Get(uid string) (Dashboard, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	d, ok := s.byUID[uid]
	return d, ok
}

// Save adds or replaces a dashboard, and gives it a uid if it has none.
func (s *Dashboards) Save(d Dashboard) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.byUID == nil {
		s.byUID = map[string]Dashboard{}
	}
	d["uid"] = cmp.Or(d.UID(), NewUID())
	s.byUID[d.UID()] = d
}

// Delete removes a dashboard, if it is there.
func (s *Dashboards) Delete(uid string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.byUID, uid)
}
