package provisioning

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"
)

// File is a provisioning file of any of the three kinds. A key that Grafana does not know is an error,
// where Grafana would ignore it in silence.
type File struct {
	APIVersion        int          `yaml:"apiVersion"`
	Prune             bool         `yaml:"prune"`
	DataSources       []DataSource `yaml:"datasources"`
	DeleteDataSources []struct {
		Name  string `yaml:"name"`
		OrgID int    `yaml:"orgId"`
	} `yaml:"deleteDatasources"`
	Providers []Provider `yaml:"providers"`
	Groups    []Group    `yaml:"groups"`
}

// DataSource is an entry of `datasources`.
type DataSource struct {
	Name           string            `yaml:"name"`
	Type           string            `yaml:"type"`
	UID            string            `yaml:"uid"`
	Access         string            `yaml:"access"`
	OrgID          int               `yaml:"orgId"`
	Version        int               `yaml:"version"`
	URL            string            `yaml:"url"`
	User           string            `yaml:"user"`
	Database       string            `yaml:"database"`
	IsDefault      bool              `yaml:"isDefault"`
	Editable       bool              `yaml:"editable"`
	JSONData       map[string]any    `yaml:"jsonData"`
	SecureJSONData map[string]string `yaml:"secureJsonData"`
}

// Provider is an entry of `providers`: a folder of dashboards.
type Provider struct {
	Name                  string `yaml:"name"`
	Type                  string `yaml:"type"`
	OrgID                 int    `yaml:"orgId"`
	Folder                string `yaml:"folder"`
	FolderUID             string `yaml:"folderUid"`
	DisableDeletion       bool   `yaml:"disableDeletion"`
	UpdateIntervalSeconds int    `yaml:"updateIntervalSeconds"`
	AllowUIUpdates        bool   `yaml:"allowUiUpdates"`
	Options               struct {
		Path                      string `yaml:"path"`
		FoldersFromFilesStructure bool   `yaml:"foldersFromFilesStructure"`
	} `yaml:"options"`
}

var validUID = regexp.MustCompile(`^[a-zA-Z0-9_-]{1,40}$`)

// Parse reads a file, and refuses what Grafana would refuse or ignore.
func Parse(text []byte) (file File, err error) {
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	decoder.KnownFields(true)
	if err := decoder.Decode(&file); err != nil {
		return file, err
	}
	var p problems
	p.unless(file.APIVersion == 1, "apiVersion must be 1")
	p.unless(len(file.DataSources)+len(file.Providers)+len(file.Groups) > 0, "the file provisions nothing")
	for _, d := range file.DataSources {
		p.unless(d.Name != "" && d.Type != "", "a data source needs a name and a type")
		p.unless(d.UID == "" || validUID.MatchString(d.UID), "%q is not a valid uid", d.UID)
		p.unless(d.Access == "" || d.Access == "proxy", "%s: a backend data source's access is proxy", d.Name)
	}
	for _, provider := range file.Providers {
		p.unless(provider.Name != "" && provider.Options.Path != "", "a provider needs a name and a path")
		p.unless(provider.Type == "" || provider.Type == "file", "%s: the only type of provider is file", provider.Name)
	}
	for _, group := range file.Groups {
		group.check(&p)
	}
	return file, errors.Join(p...)
}

type problems []error

func (p *problems) unless(fine bool, format string, args ...any) {
	if !fine {
		*p = append(*p, fmt.Errorf(format, args...))
	}
}

// WithEnv is the data source with variables put in, as Grafana puts in its environment. $$ is a dollar sign.
func (d DataSource) WithEnv(env func(name string) string) DataSource {
	expand := func(text string) string {
		parts := strings.Split(text, "$$")
		for i, part := range parts {
			parts[i] = os.Expand(strings.ReplaceAll(part, "$__env{", "${"), env)
		}
		return strings.Join(parts, "$")
	}
	jsonData, secure := map[string]any{}, map[string]string{}
	for key, value := range d.JSONData {
		if text, ok := value.(string); ok {
			value = expand(text)
		}
		jsonData[key] = value
	}
	for key, value := range d.SecureJSONData {
		secure[key] = expand(value)
	}
	d.URL, d.User, d.Database, d.JSONData, d.SecureJSONData = expand(d.URL), expand(d.User), expand(d.Database), jsonData, secure
	return d
}
