package sqltext

import "github.com/native-iotdb/native-iotdb-datasource/pkg/messages"

// SplitScript returns the statements of a script, each as Clean would return it. It refuses
// the whole script if a part cannot be read, or if text that may be a comment would run.
func SplitScript(d Dialect, script string) ([]string, error) {
	tokens, err := Lex(d, script)
	if err != nil {
		return nil, err
	}
	check := newCommentCheck(d, script, tokens)
	var statements []string
	for start := 0; start < len(tokens); {
		end := start
		for end < len(tokens) && !tokens[end].Is(";") {
			end++
		}
		if tokens.At(end-1).End()-tokens[start].Start > MaxBytes {
			return nil, messages.ScriptStatementTooLong.With(Position(script, tokens[start].Start))
		}
		if err := check.statement(start, end); err != nil {
			return nil, err
		}
		statement, _, err := cleanTokens(script, tokens[start:end])
		if err != nil {
			return nil, err
		}
		if statement != "" {
			statements = append(statements, statement)
		}
		start = end + 1
	}
	return statements, nil
}
