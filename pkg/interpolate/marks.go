package interpolate

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/keyboard"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// PlainPath makes the full-width marks of a typed path plain, where they are its syntax. A name keeps its parentheses
// and commas, and in a path with plain dots also its 。.
func PlainPath(text string) string {
	hasPlainDot := false
	for _, r := range outsideQuotes(text) {
		hasPlainDot = hasPlainDot || r == '.'
	}
	var plain strings.Builder
	copied, depth := 0, 0
	for at, r := range outsideQuotes(text) {
		mark, end := keyboard.PlainRune(r), at+len(string(r))
		isSyntax := mark == '*' || (mark == '.' && (r != '。' || !hasPlainDot))
		switch mark {
		case '{':
			isSyntax, depth = true, depth+1
		case '}':
			isSyntax, depth = true, depth-1
		case ',':
			isSyntax = depth > 0 || strings.HasPrefix(strings.TrimSpace(text[end:]), "root")
		}
		if isSyntax && mark != r {
			plain.WriteString(text[copied:at] + string(mark))
			copied = end
		}
	}
	return plain.String() + text[copied:]
}

// plainMarks makes the full-width marks of SQL plain, outside quotes and comments.
func (s Scope) plainMarks(sql string) (*rewrite, error) {
	if !strings.ContainsFunc(sql, func(r rune) bool { return r > unicode.MaxASCII }) {
		return applyEdits(sql, nil) // Most SQL has no such mark, and need not be lexed for them.
	}
	var edits []sqltext.Edit
	// inWidePath is set from root。 to the end of that path.
	inWidePath := false
	for at := 0; at < len(sql); {
		token, err := sqltext.Next(s.dialect, sql, at)
		if err != nil {
			break // A raw variable may yet close the quote. If none does, scan reports it.
		}
		plain := token.Text
		switch list := s.leadingList(sql[at:]); {
		case list != "":
			token.Text, plain = list, strings.ReplaceAll(list, "，", ",")
		case token.Kind == sqltext.Word && s.dialect != sqltext.Table:
			plain, inWidePath = plainWord(token.Text, inWidePath)
		case token.Kind == sqltext.Word || token.Kind == sqltext.Symbol:
			plain = angles.Replace(keyboard.Plain(token.Text))
		}
		if plain != token.Text && !strings.ContainsAny(plain[:1], "'\"`") {
			edits = append(edits, sqltext.Edit{Start: at, End: token.End(), Text: plain})
		}
		inWidePath, at = inWidePath && !token.Blank(), token.End()
	}
	return applyEdits(sql, edits)
}

var (
	// angles are what the keys < and > give.
	angles   = strings.NewReplacer("《", "<", "》", ">")
	decimals = regexp.MustCompile(`^\d*。\d*$`)
)

// plainWord handles the marks that the tree model allows in a bare name. They are syntax where no name would have them.
func plainWord(word string, inWidePath bool) (plain string, pathGoesOn bool) {
	if strings.Contains(word, "《") != strings.Contains(word, "》") {
		word = angles.Replace(word)
	}
	parts := splitAtWideSpaces(word)
	for i, part := range parts {
		inWidePath = (inWidePath && i == 0) || strings.HasPrefix(strings.ToLower(part), "root。")
		if inWidePath || decimals.MatchString(part[strings.LastIndexAny(part, "<>")+1:]) {
			parts[i] = strings.ReplaceAll(part, "。", ".")
		}
	}
	return strings.Join(parts, " "), inWidePath
}

// splitAtWideSpaces keeps only a wide space that stands between two Chinese characters.
func splitAtWideSpaces(word string) (parts []string) {
	runes, start := []rune(word), 0
	isChinese := func(i int) bool { return i >= 0 && i < len(runes) && unicode.Is(unicode.Han, runes[i]) }
	for i, r := range runes {
		if r == '\u3000' && (!isChinese(i-1) || !isChinese(i+1)) {
			parts, start = append(parts, string(runes[start:i])), i+1
		}
	}
	return append(parts, string(runes[start:]))
}

// MarkInName returns a mark that a path or SQL of the tree model has in a bare name, and that the user may have meant
// as a dot or a comma. It returns "" if there is none.
func MarkInName(text string) string {
	for _, r := range outsideQuotes(quotedText.ReplaceAllString(text, "")) {
		if r == '。' || r == '、' {
			return string(r)
		}
	}
	return ""
}

var quotedText = regexp.MustCompile(`'[^']*'`)
