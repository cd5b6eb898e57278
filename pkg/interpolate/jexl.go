package interpolate

import (
	"regexp"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// jexlName also matches the end of a word, since a word on 0.12 can hold an operator: v+jexl.
var jexlName = regexp.MustCompile(`(?i)\bjexl$`)

// checkJexl refuses a call of jexl() in a text that is ready to be sent, unless the data source allows it.
func (s Scope) checkJexl(sql string) error {
	if s.query.AllowJexl || !strings.Contains(strings.ToLower(sql), "jexl") {
		return nil
	}
	tokens, err := sqltext.Lex(s.dialect, sql)
	if err != nil {
		return err
	}
	code := tokens.Code()
	if inner, found := sqltext.InferenceInput(s.dialect, code); found {
		return s.checkJexl(inner)
	}
	for i, token := range code {
		if code.At(i+1).Is("(") && jexlName.MatchString(token.Name()) {
			return messages.JexlNotAllowed
		}
	}
	return nil
}
