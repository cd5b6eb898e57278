package provision

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"
)

// eachFile decodes every provisioning file of one folder, with the environment put in.
func eachFile[T any](dir string, use func(T) error) error {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if ext := filepath.Ext(entry.Name()); ext != ".yaml" && ext != ".yml" {
			continue
		}
		path := filepath.Join(dir, entry.Name())
		var file T
		if err = decode(path, &file); err == nil {
			err = use(file)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	return nil
}

func decode(path string, into any) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var tree any
	if err := yaml.Unmarshal(text, &tree); err != nil {
		return err
	}
	if text, err = json.Marshal(interpolateTree(tree)); err != nil {
		return err
	}
	return json.Unmarshal(text, into)
}

func interpolateTree(node any) any {
	switch node := node.(type) {
	case string:
		return interpolate(node)
	case []any:
		for i, item := range node {
			node[i] = interpolateTree(item)
		}
	case map[string]any:
		for key, item := range node {
			// Grafana leaves a rule's queries and annotations alone: they have dollar signs of their own.
			if key != "model" && key != "annotations" {
				node[key] = interpolateTree(item)
			}
		}
	}
	return node
}

var braced = regexp.MustCompile(`\$(?:__env)?\{([^}]+)\}`)

// interpolate puts in $NAME, ${NAME} and $__env{NAME}; $$ is a dollar sign. There are no defaults, and
// the value of a braced name is expanded a second time, both as in Grafana.
func interpolate(text string) string {
	parts := strings.Split(text, "$$")
	for i, part := range parts {
		parts[i] = os.ExpandEnv(braced.ReplaceAllStringFunc(part, func(match string) string {
			return os.Getenv(braced.FindStringSubmatch(match)[1])
		}))
	}
	return strings.Join(parts, "$")
}
