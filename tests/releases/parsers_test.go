package releases

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

// parser is the folder of one release's jars.
type parser string

func (p parser) run(t *testing.T, input []string, args ...string) []string {
	jars, err := filepath.Glob(filepath.Join(string(p), "*antlr*.jar"))
	require.NoError(t, err)
	flags := []string{"-XX:TieredStopAtLevel=1", "-cp", strings.Join(jars, string(os.PathListSeparator)), "testdata/Parse.java"}
	java := exec.Command("java", append(flags, args...)...)
	java.Stdin, java.Stderr = strings.NewReader(strings.Join(input, "\n")), os.Stderr
	output, err := java.Output()
	require.NoError(t, err)
	return strings.FieldsFunc(string(output), func(r rune) bool { return r == '\n' || r == '\r' })
}

func eachParser(t *testing.T, test func(t *testing.T, version string, p parser)) {
	rig.SkipIfQuick(t)
	fetch := exec.Command("node", "--import", "tsx", "scripts/servers/parsers.ts")
	fetch.Dir, fetch.Stderr = rig.Root(), os.Stderr
	output, err := fetch.Output()
	require.NoError(t, err)
	var parsers map[string]parser
	require.NoError(t, json.Unmarshal(output, &parsers))
	require.Len(t, parsers, 5)
	for version, p := range parsers {
		t.Run(version, func(t *testing.T) { test(t, version, p) })
	}
}

// goldenStatements returns what the builder sends to a release.
func goldenStatements(t *testing.T, version string) (statements []string) {
	files, err := filepath.Glob(filepath.Join(rig.Root(), "pkg/engine/testdata/tree-"+version+"-*.sql"))
	require.NoError(t, err)
	require.Len(t, files, 1)
	text, err := os.ReadFile(files[0])
	require.NoError(t, err)
	for line := range strings.Lines(string(text)) {
		if statement, found := strings.CutSuffix(line, ";\n"); found {
			statements = append(statements, statement)
		}
	}
	return statements
}

// otherStatements returns what the editors, variables, macros and the official plugin's queries send to a release.
func otherStatements(t *testing.T, version string) (statements []string) {
	source, server := open(t, version, scripted.Plant)
	for route, body := range map[string]rig.JSON{
		"tree/children": {"path": "root.plant"}, "tree/search": {"text": "lo"}, "tree/latest": {"paths": []string{"root.plant.long.v"}},
		"tree/series": {"patterns": []string{"root.plant.*time*.v", "root.**.v"}, "from": 0, "to": 9},
	} {
		source.Resource(rig.Editor, "POST", route, body)
	}
	base := rig.JSON{"series": "root.plant.*.v", "read": "aggregate", "interval": "1h", "level": 1, "fill": "previous"}
	preview := source.Resource(rig.Editor, "POST", "preview", rig.JSON{"query": base, "to": 9}).JSON()
	source.Queries(rig.Millis(0, 9000),
		rig.JSON{"sql": preview["sql"]},
		rig.JSON{"sql": "select avg(v) from root.plant.$d where $__timeFilter group by $__timeGroup", "variables": rig.JSON{"d": "a-1"}},
		rig.JSON{"expression": []string{"last v"}, "prefixPath": []string{"root.plant.long"}},
		rig.JSON{"lookup": rig.JSON{"kind": "devices"}, "filters": []rig.JSON{{"key": "v", "operator": ">", "value": 1}}})
	source.Health()
	for _, request := range server.Requests("") {
		if request.Dialect == "tree" {
			statements = append(statements, strings.ReplaceAll(request.SQL, "\n", " "))
		}
	}
	return statements
}

// keywordStatements puts each word of a release's lexer where a name can stand.
func keywordStatements(t *testing.T, version string, p parser) (statements []string) {
	d := sqltext.Tree
	if strings.HasPrefix(version, "0.13") {
		d = sqltext.Tree013
	}
	for _, word := range p.run(t, nil, "words") {
		name, err := sqltext.Node{Name: word}.SQL(d)
		require.NoError(t, err)
		statements = append(statements, fmt.Sprintf("select %[1]s from root.%[1]s.d where %[1]s > 0", name))
		if pattern := (sqltext.Node{Name: "*" + word + "*", Wild: true}); !pattern.MayBeKeyword(d) {
			statements = append(statements, "show timeseries root.d."+pattern.Name)
		}
	}
	return statements
}

func TestEachReleasesParserTakesTheStatementsForIt(t *testing.T) {
	eachParser(t, func(t *testing.T, version string, p parser) {
		const faulty = "select from where"
		statements := slices.Concat(goldenStatements(t, version), otherStatements(t, version), keywordStatements(t, version, p))
		require.Greater(t, len(statements), 300)
		require.Equal(t, []string{faulty}, p.run(t, append(statements, faulty)))
	})
}
