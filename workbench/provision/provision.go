package provision

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/native-iotdb/native-iotdb-datasource/workbench/alert"
	"github.com/native-iotdb/native-iotdb-datasource/workbench/store"
)

// DataSources adds the data sources of a provisioning folder to the store.
func DataSources(dir string, into *store.DataSources) error {
	type file struct {
		DataSources []struct {
			store.DataSource
			Editable       bool
			SecureJSONData map[string]json.RawMessage
		}
	}
	return eachFile(filepath.Join(dir, "datasources"), func(f file) error {
		for _, entry := range f.DataSources {
			d := entry.DataSource
			d.ReadOnly, d.Secrets = !entry.Editable, map[string]string{}
			for key, secret := range entry.SecureJSONData {
				// A password of digits is a number in YAML.
				text := string(secret)
				_ = json.Unmarshal(secret, &text)
				d.Secrets[key] = text
			}
			if _, err := into.Add(d); err != nil {
				return fmt.Errorf("%s: %w", d.Name, err)
			}
		}
		return nil
	})
}

// Dashboards adds the dashboards that a provisioning folder's providers point at to the store.
func Dashboards(dir string, into *store.Dashboards) error {
	type file struct {
		Providers []struct{ Options struct{ Path string } }
	}
	return eachFile(filepath.Join(dir, "dashboards"), func(f file) error {
		for _, provider := range f.Providers {
			if err := readDashboards(locate(dir, provider.Options.Path), into); err != nil {
				return err
			}
		}
		return nil
	})
}

// locate finds a provider's folder. The folder stands where Grafana's image would have it mounted.
func locate(dir, path string) string {
	if inside, err := filepath.Rel("/etc/grafana/provisioning", path); err == nil && filepath.IsLocal(inside) {
		return filepath.Join(dir, inside)
	}
	return path
}

func readDashboards(dir string, into *store.Dashboards) error {
	return filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || filepath.Ext(path) != ".json" {
			return err
		}
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		var dashboard store.Dashboard
		if err := json.Unmarshal(text, &dashboard); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		if dashboard.Title() == "" {
			return fmt.Errorf("%s: the dashboard has no title", path)
		}
		into.Save(dashboard)
		return nil
	})
}

// Rules gives the alert rules of a provisioning folder.
func Rules(dir string) ([]alert.Rule, error) {
	type file struct {
		Groups []struct{ Rules []alert.Rule }
	}
	rules := []alert.Rule{}
	err := eachFile(filepath.Join(dir, "alerting"), func(f file) error {
		for _, group := range f.Groups {
			rules = append(rules, group.Rules...)
		}
		return nil
	})
	return rules, err
}
