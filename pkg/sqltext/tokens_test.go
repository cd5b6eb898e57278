package sqltext

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/seeded"
)

var everyDialect = []Dialect{Tree, Table, Tree012, Tree013}

func awkwardText(t *rapid.T) string {
	pieces := []string{"'", `"`, "`", `\`, " ", "\n", "\u00a0", "--", "/*", "*/", ";", "a", "1.5e3", ".", "温", "😀"}
	return strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 6).Draw(t, "text"), "")
}

func TestTokensCoverTheirTextWithoutAGap(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		text := awkwardText(t)
		for _, d := range everyDialect {
			tokens, err := Lex(d, text)
			if err != nil {
				continue
			}
			end := 0
			for _, token := range tokens {
				require.Equal(t, end, token.Start)
				end = token.End()
				require.Equal(t, text[token.Start:end], token.Text)
			}
			require.Equal(t, len(text), end)
		}
	})
}

func TestAQuotedTextIsOneTokenThatCleaningLeavesAlone(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		text := awkwardText(t)
		for _, d := range everyDialect {
			quoted, err := QuoteString(d, text)
			if err != nil {
				require.Contains(t, []Dialect{Tree012, Tree013}, d, "only an old server may refuse a text")
				continue
			}
			sql := "s = " + quoted + " and t = 'x'"
			clean, tokens, err := Clean(d, sql)
			require.NoError(t, err)
			require.Equal(t, sql, clean)
			require.Len(t, tokens.Code(), 7, sql)
			require.Equal(t, quoted, tokens.Code()[2].Text)
		}
	})
}

func TestAQuotedNameReadsBackAsItWas(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		name := awkwardText(t)
		tokens, err := Lex(Table, QuoteName(name))
		require.NoError(t, err)
		require.Len(t, tokens, 1)
		require.Equal(t, name, tokens[0].Name())
	})
}

func TestOnlyWhatTheServerReadsAsANumberIsOne(t *testing.T) {
	for _, text := range []string{"0", "-1", "2.5", "1e3", "1.5E-3"} {
		assert.True(t, IsNumber(text), text)
	}
	for _, text := range []string{"", "-", "--1", "1-1", "1e", "0x10", "1_000", "1,5", "1\n", "NaN", "Inf", "１"} {
		assert.False(t, IsNumber(text), text)
	}
}

func TestAnExcerptIsShortAndCutsNoCharacterInTwo(t *testing.T) {
	assert.Equal(t, "pump 温度", Excerpt("pump 温度"))
	for _, start := range []string{"", "a", "ab"} {
		excerpt := Excerpt(start + strings.Repeat("温", 100_000))
		assert.Less(t, len(excerpt), 1000)
		assert.Equal(t, strings.ToValidUTF8(excerpt, "?"), excerpt)
	}
}
