package messages

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// declared is an entry as the source declares it.
type declared struct {
	entry
	name string
	// arguments is what its type says.
	arguments int
}

func literal(e ast.Expr) string {
	if sum, isSum := e.(*ast.BinaryExpr); isSum {
		return literal(sum.X) + literal(sum.Y)
	}
	text, _ := strconv.Unquote(e.(*ast.BasicLit).Value)
	return text
}

// readSource returns the catalogue, and the names that the shipped code takes from it.
func readSource(t *testing.T) (entries []declared, used map[string]bool) {
	used = map[string]bool{}
	require.NoError(t, filepath.WalkDir("..", func(path string, _ os.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		isOwn := file.Name.Name == "messages"
		ast.Inspect(file, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.SelectorExpr:
				if from := fmt.Sprint(node.X); from == "messages" {
					used[node.Sel.Name] = true
				} else if isOwn {
					used[from] = true
				}
			case *ast.ValueSpec:
				if isOwn && len(node.Values) == 1 {
					entries = append(entries, entriesOf(node)...)
				}
			}
			return true
		})
		return nil
	}))
	require.NotEmpty(t, entries)
	return entries, used
}

func entriesOf(spec *ast.ValueSpec) []declared {
	name := spec.Names[0].Name
	switch value := spec.Values[0].(type) {
	case *ast.CompositeLit:
		arguments, _ := strconv.Atoi(strings.TrimPrefix(fmt.Sprint(value.Type), "Format"))
		return []declared{{entry{literal(value.Elts[0]), literal(value.Elts[1])}, name, arguments}}
	case *ast.CallExpr:
		if fmt.Sprint(value.Fun) == "plain" {
			return []declared{{entry{literal(value.Args[0]), literal(value.Args[1])}, name, 0}}
		}
	}
	return nil
}

func TestEachEntryIsUsedAndHasTheArgumentsOfItsType(t *testing.T) {
	entries, used := readSource(t)
	for _, e := range entries {
		assert.True(t, used[e.name], "%s is used nowhere", e.name)
		assert.Len(t, verbs(e.format), e.arguments, e.name)
	}
}

func TestEachEntryHasAChineseTextWithItsArgumentsAndThereIsNoOther(t *testing.T) {
	stored, err := os.ReadFile("../../src/locales/zh-Hans/backend.json")
	require.NoError(t, err)
	var chinese map[string]string
	require.NoError(t, json.Unmarshal(stored, &chinese))

	entries, _ := readSource(t)
	placeholder := regexp.MustCompile(`{{.*?}}`)
	var ids []string
	for _, e := range entries {
		ids = append(ids, e.id)
		var wanted []string
		for i := range e.arguments {
			wanted = append(wanted, fmt.Sprintf("{{%d}}", i+1))
		}
		assert.NotEmpty(t, chinese[e.id], "%s has no Chinese text", e.id)
		found := slices.Sorted(slices.Values(placeholder.FindAllString(chinese[e.id], -1)))
		assert.Equal(t, wanted, slices.Compact(found), e.id)
	}
	assert.ElementsMatch(t, ids, slices.Collect(maps.Keys(chinese)))
}
