package outline

import (
	"regexp"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// conditionWords are the words of a condition that name no series or column.
var conditionWords = strings.Fields("and or not is null in between like true false time timestamp")

// literalPart matches a number, a duration, or a piece of a date.
var literalPart = regexp.MustCompile(`^[0-9][0-9A-Za-z:]*$`)

// level is what is being read inside one pair of parentheses.
type level struct {
	inCondition bool
	// item holds the names since the start of the select item.
	item []string
}

// Tested returns the measurements or columns, in lower case, by whose values a WHERE or a HAVING picks rows, in
// subqueries too. An alias gives the names behind it as well. IS NOT NULL drops no value, so it does not count.
func Tested(d sqltext.Dialect, sql string) (tested []string) {
	tokens, _ := sqltext.Lex(d, sql) // The check has lexed it.
	code, levels, aliases := tokens.Code(), []level{{}}, map[string][]string{}
	for i, token := range code {
		here, name := &levels[len(levels)-1], strings.ToLower(token.Name())
		clause, _ := TrailingClause(code, i)
		isKeyword := !code.At(i - 1).Is(".")
		switch {
		case token.Is("("):
			levels = append(levels, level{inCondition: here.inCondition})
		case token.Is(")") && len(levels) > 1:
			levels = levels[:len(levels)-1]
			levels[len(levels)-1].item = append(levels[len(levels)-1].item, here.item...)
		case token.Is(",") && !here.inCondition:
			here.item = nil
		case clause != "" || (isKeyword && token.Is("select", "where")):
			*here = level{inCondition: token.Is("where", "having")}
		case !namesValue(code, i):
		case code.At(i - 1).Is("as"):
			aliases[name] = here.item
		case !here.inCondition:
			here.item = append(here.item, name)
		case !code.At(i+1).Is("is") || !code.At(i+2).Is("not") || !code.At(i+3).Is("null"):
			tested = append(append(tested, name), aliases[name]...)
		}
	}
	return tested
}

// namesValue reports whether code[i] is a column, or the last node of a path.
func namesValue(code sqltext.Tokens, i int) bool {
	token := code[i]
	if code.At(i+1).Is(".", "(") || literalPart.MatchString(token.Text) {
		return false
	}
	return (isName(token) && !token.Is(conditionWords...)) || (code.At(i-1).Is(".") && token.Kind != sqltext.Word)
}
