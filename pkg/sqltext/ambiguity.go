package sqltext

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// foreignMarks open a comment in other languages. The long dashes are what a word processor makes of --.
var foreignMarks = []string{"//", "#", "—", "–"}

// commentCheck finds text of a script that the lexer takes for code, and that its author may have meant as a comment.
type commentCheck struct {
	dialect Dialect
	script  string
	tokens  Tokens
	// lastCode is the index of the last token of the last statement.
	lastCode int
	// lineChecked and blockChecked are the offsets up to which each kind of possible comment has been checked.
	lineChecked, blockChecked int
	sawBlockComment           bool
}

func newCommentCheck(d Dialect, script string, tokens Tokens) *commentCheck {
	last := len(tokens) - 1
	for last >= 0 && (tokens[last].Blank() || tokens[last].Is(";")) {
		last--
	}
	return &commentCheck{dialect: d, script: script, tokens: tokens, lastCode: last}
}

// statement checks tokens[start:end]. It must be called for each statement in order.
func (c *commentCheck) statement(start, end int) error {
	code := c.tokens[start:end].Code()
	reads := false
	if len(code) > 0 {
		_, reads = readVerb(c.dialect, code)
		reads = reads && intoClause(c.dialect, code) < 0
	}
	for i := start; i < end; i++ {
		var err error
		switch c.tokens[i].Kind {
		case Comment:
			err = c.checkComment(c.tokens[i])
		case String, QuotedName:
			err = c.checkQuoted(i, end)
		case Word, Symbol:
			err = c.checkCode(i, reads)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// checkComment refuses a block comment that was put around another one.
func (c *commentCheck) checkComment(comment Token) error {
	if !strings.HasPrefix(comment.Text, "/*") {
		return nil
	}
	c.sawBlockComment = true
	inside := comment.Text[2 : len(comment.Text)-2]
	if strings.Contains(inside, "/*") && strings.Contains(c.script[comment.End():], "*/") {
		return messages.NestedComment.With(Position(c.script, comment.Start))
	}
	return nil
}

// checkQuoted refuses a quote that seems to be left open, and to be closed by an apostrophe in a later comment.
func (c *commentCheck) checkQuoted(i, statementEnd int) error {
	quoted := c.tokens[i]
	holdsMark := strings.Contains(quoted.Text, "--") || strings.Contains(quoted.Text, "/*")
	endsOddly := strings.ContainsAny(quoted.Text, "\r\n") || c.tokens.At(i+1).Kind == Word
	if !holdsMark || !endsOddly || c.lastCode < statementEnd {
		return nil
	}
	return messages.QuoteClosedInComment.With(Position(c.script, quoted.Start), Position(c.script, quoted.End()-1))
}

// checkCode looks for the marks of a comment in a word or a symbol. On 0.12 they can be part of a word.
func (c *commentCheck) checkCode(i int, reads bool) error {
	token := c.tokens[i]
	for at := token.Start; at < token.End(); at++ {
		if strings.HasPrefix(c.script[at:], "*/") && (c.sawBlockComment || !reads) {
			return messages.StrayCommentEnd.With(Position(c.script, at))
		}
		mark := c.markAt(at)
		if mark == "" {
			continue
		}
		changesWrite := !reads && at == token.Start
		if changesWrite || c.hidesStatement(i, at, mark) {
			return c.unclearMark(at, mark)
		}
	}
	return nil
}

func (c *commentCheck) markAt(at int) string {
	rest := c.script[at:]
	if strings.HasPrefix(rest, "--") || strings.HasPrefix(rest, "/*") {
		return rest[:2]
	}
	for _, mark := range foreignMarks {
		if !strings.HasPrefix(rest, mark) {
			continue
		}
		// After a dot or a letter, # is part of a name.
		last, _ := utf8.DecodeLastRuneInString(c.script[:at])
		if at == 0 || last == ';' || c.dialect.space(last) || mark != "#" {
			return mark
		}
	}
	return ""
}

// hidesStatement reports whether other statements would run if the mark in token i opened a comment.
func (c *commentCheck) hidesStatement(i, at int, mark string) bool {
	checked := &c.lineChecked
	if mark == "/*" {
		checked = &c.blockChecked
	}
	if at < *checked {
		return false
	}
	end := c.commentEnd(at, mark)
	*checked = end
	afterSemicolon := false
	for _, token := range c.tokens[i:] {
		switch {
		case token.Start >= end:
			return false
		case token.End() > end && token.Kind != Space && token.Kind != Word:
			// A quote or a comment that starts inside changes how the rest is read.
			return true
		case token.Is(";"):
			afterSemicolon = true
		case afterSemicolon && !token.Blank():
			return true
		}
	}
	return false
}

// commentEnd returns where a comment would end that the mark opened.
func (c *commentCheck) commentEnd(at int, mark string) int {
	if mark != "/*" {
		return at + span(c.script[at:], insideLine)
	}
	if length := strings.Index(c.script[at+2:], "*/"); length >= 0 {
		return at + length + 4
	}
	return len(c.script)
}

func (c *commentCheck) unclearMark(at int, mark string) error {
	where := Position(c.script, at)
	if slices.Contains(foreignMarks, mark) {
		return messages.ForeignCommentMark.With(mark, where)
	}
	return messages.UnclearCommentMark.With(mark, where, mark[0], mark[1])
}
