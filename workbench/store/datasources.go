package store

import (
	"cmp"
	"crypto/rand"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
)

// The ways in which a change is refused.
var (
	ErrNotFound = errors.New("Data source not found")
	ErrConflict = errors.New("A data source with the same name or uid already exists")
	ErrReadOnly = errors.New("Cannot change a read-only data source")
)

// DataSource is a stored data source. Its JSON form leaves the secrets out.
type DataSource struct {
	ID        int64             `json:"id"`
	UID       string            `json:"uid"`
	Name      string            `json:"name"`
	Type      string            `json:"type"`
	Access    string            `json:"access"`
	URL       string            `json:"url"`
	User      string            `json:"user"`
	Database  string            `json:"database"`
	IsDefault bool              `json:"isDefault"`
	ReadOnly  bool              `json:"readOnly"`
	Version   int               `json:"version"`
	JSONData  map[string]any    `json:"jsonData"`
	Secrets   map[string]string `json:"-"`
	Updated   time.Time         `json:"-"`
}

// Settings is the data source as a plugin receives it.
func (d DataSource) Settings() *backend.DataSourceInstanceSettings {
	jsonData, _ := json.Marshal(d.JSONData) // It was decoded from JSON.
	return &backend.DataSourceInstanceSettings{
		ID: d.ID, UID: d.UID, Type: d.Type, Name: d.Name, URL: d.URL, User: d.User, Database: d.Database,
		JSONData: jsonData, DecryptedSecureJSONData: d.Secrets, Updated: d.Updated,
	}
}

// DataSources holds data sources by uid. The zero value is ready for concurrent use.
type DataSources struct {
	mu     sync.Mutex
	byUID  map[string]DataSource
	lastID int64
}

// List gives all data sources, by name.
func (s *DataSources) List() []DataSource {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.SortedFunc(maps.Values(s.byUID), func(a, b DataSource) int { return strings.Compare(a.Name, b.Name) })
}

// Get finds a data source.
func (s *DataSources) Get(uid string) (DataSource, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if d, ok := s.byUID[uid]; ok {
		return d, nil
	}
	return DataSource{}, ErrNotFound
}

// Add stores a new data source, with a fresh uid if it has none.
func (s *DataSources) Add(d DataSource) (DataSource, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if _, taken := s.byUID[d.UID]; taken {
		return d, ErrConflict
	}
	s.lastID++
	d.ID, d.UID, d.Version = s.lastID, cmp.Or(d.UID, NewUID()), 0
	return s.put(d)
}

// Update replaces a data source. Secrets that the change does not name are kept, as in Grafana.
func (s *DataSources) Update(uid string, d DataSource) (DataSource, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	old, err := s.editable(uid)
	if err != nil {
		return d, err
	}
	secrets := map[string]string{}
	maps.Copy(secrets, old.Secrets)
	maps.Copy(secrets, d.Secrets)
	d.ID, d.UID, d.Version, d.Secrets = old.ID, uid, old.Version, secrets
	return s.put(d)
}

// Delete removes a data source.
func (s *DataSources) Delete(uid string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if _, err := s.editable(uid); err != nil {
		return err
	}
	delete(s.byUID, uid)
	return nil
}

func (s *DataSources) editable(uid string) (DataSource, error) {
	d, ok := s.byUID[uid]
	if !ok {
		return d, ErrNotFound
	}
	if d.ReadOnly {
		return d, ErrReadOnly
	}
	return d, nil
}

func (s *DataSources) put(d DataSource) (DataSource, error) {
	for _, other := range s.byUID {
		if other.Name == d.Name && other.UID != d.UID {
			return d, ErrConflict
		}
	}
	if s.byUID == nil {
		s.byUID = map[string]DataSource{}
	}
	if d.JSONData == nil {
		d.JSONData = map[string]any{}
	}
	for uid, other := range s.byUID {
		other.IsDefault = other.IsDefault && !d.IsDefault
		s.byUID[uid] = other
	}
	d.Version++
	d.Updated = time.Now()
	s.byUID[d.UID] = d
	return d, nil
}

// NewUID makes an identifier of the shape that Grafana gives.
func NewUID() string { return strings.ToLower(rand.Text()[:14]) }
