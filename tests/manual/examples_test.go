package manual

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

type example struct {
	// place is the file and the line.
	place string
	text  string
}

// examples lists the blocks whose opening fence has that text after it. There must be some.
func examples(t *testing.T, fence string) (all []example) {
	for _, pattern := range []string{"README*.md", "src/README*.md", "docs/*.md"} {
		paths, err := filepath.Glob(filepath.Join(rig.Root(), pattern))
		require.NoError(t, err)
		for _, path := range paths {
			text, err := os.ReadFile(path)
			require.NoError(t, err)
			all = append(all, blocks(filepath.Base(path), string(text), fence)...)
		}
	}
	require.NotEmpty(t, all, "the manual has no block fenced as %q", fence)
	return all
}

func blocks(file, markdown, fence string) (all []example) {
	lines := strings.Split(strings.ReplaceAll(markdown, "\r\n", "\n"), "\n")
	for i := 0; i < len(lines); i++ {
		indent, kind, opens := strings.Cut(lines[i], "```")
		if !opens || strings.TrimSpace(indent) != "" {
			continue
		}
		block := example{place: fmt.Sprintf("%s:%d", file, i+1)}
		for i++; i < len(lines) && strings.TrimSpace(lines[i]) != "```"; i++ {
			block.text += strings.TrimPrefix(lines[i], indent) + "\n"
		}
		if strings.TrimSpace(kind) == fence {
			all = append(all, block)
		}
	}
	return all
}
