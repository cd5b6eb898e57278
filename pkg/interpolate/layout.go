package interpolate

import (
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// piece is a section of the statement: either finished text, or a slot that still needs its values.
type piece struct {
	text   string
	in     int
	copied bool
	slot   *slot
}

// group holds pieces that are repeated together for each combination of their variables, as avg($m) is.
type group struct {
	pieces []piece
	spread spread
}

// add appends a piece. It merges neighbouring sections of the typed text, so that a long list costs little.
func (g *group) add(p piece, source string) {
	if n := len(g.pieces); n > 0 && p.copied && g.pieces[n-1].copied {
		g.pieces[n-1].text = source[g.pieces[n-1].in : p.in+len(p.text)]
		return
	}
	g.pieces = append(g.pieces, p)
}

type spread uint8

const (
	once        spread = iota // one combination only
	asList                    // an item of a list: avg($m) gives avg(a), avg(b)
	asStatement               // the whole of a SHOW or COUNT
)

// groupPieces expands the macros and strings, and sorts what is left into groups.
func (s Scope) groupPieces(text string, as atoms, clause string, uses *Uses) ([]group, error) {
	for len(as) > 0 && as[0].Blank() {
		as = as[1:]
	}
	w := walker{table: s.dialect == sqltext.Table, levels: []level{{clause: clause, list: clause == "by"}}}
	w.previous.Token = sqltext.Token{Kind: sqltext.Symbol, Text: clause}
	groups, operands := []group{{}}, operandsOf(as)
	add := func(p piece) { groups[len(groups)-1].add(p, text) }
	for i := 0; i < len(as); {
		if as[i].Blank() {
			if as[i].Kind == sqltext.Comment && i > 1 {
				if err := sqltext.CheckSeam(text, as[i-2].Token, as[i-1].Token); err != nil {
					return nil, err
				}
			}
			blank := sqltext.Blank(as[i].Token)
			add(piece{text: blank, in: as[i].Start, copied: blank == as[i].Text})
			i++
			continue
		}
		end, varied := s.pathEnd(as, i, w.onlyPath())
		end = max(end, i+1)
		whole, next := as[i], as.code(end, 1)
		if end > i+1 {
			whole = atom{Token: sqltext.Token{Kind: sqltext.QuotedName, Text: text[whole.Start:as[end-1].End()],
				Start: whole.Start}}
			if err := CheckPathSize(whole.Text); err != nil {
				return nil, err
			}
		}
		var at place
		if varied {
			whole.class, at = varies, w.place(as[end:])
		}
		here := *w.level()
		startsItem := w.startsItem()
		w.pass(whole, next)

		switch after := *w.level(); {
		case after.clause == "show":
			groups[0].spread = asStatement
		case groups[0].spread == asStatement:
		case (here.list && whole.Is(",", ";")) || after.clause != here.clause ||
			(here.clause == "by" && whole.Is("group", "order", "align")),
			here.clause == "from" && whole.Is("group", "order", "align", "disable", "without"),
			startsItem && whole.Is("last", "distinct") && !next.Is("("):
			groups = append(groups, group{})
		case startsItem:
			groups = append(groups, group{spread: asList})
		}
		if varied {
			found, err := s.newSlot(whole.Text, at, operands[whole.Start])
			if err != nil {
				return nil, err
			}
			if found.place == literalPlace {
				found.compared = s.comparedType(found.operand, uses)
			}
			add(piece{in: whole.Start, slot: &found})
		}
		for ; i < end; i++ {
			if as[i].class == unknown && !slices.Contains(uses.Unknown, as[i].Text) && len(uses.Unknown) < 10 {
				uses.Unknown = append(uses.Unknown, as[i].Text)
			}
			if !varied {
				p, err := s.finish(as, i, operands[as[i].Start], uses)
				if err != nil {
					return nil, err
				}
				if s.official && w.table && isTimeItem(whole, here, startsItem, next) {
					p.text = asTimestamp(p.text)
				}
				add(p)
			}
		}
	}
	return groups, nil
}

// isTimeItem reports whether a time macro is the whole of a select item.
func isTimeItem(a atom, here level, startsItem bool, next atom) bool {
	return a.class == macro && a.ref.isInstant() && here.clause == "select" && startsItem && next.Is("as", ",", "from")
}

// asTimestamp casts a selected time macro. The official plugin wrote a date there, so the column was a time under any
// name.
func asTimestamp(sql string) string { return "CAST(" + sql + " AS TIMESTAMP)" }

// finish writes an atom whose text does not depend on the combination of values, such as a keyword or a macro.
func (s Scope) finish(as atoms, i int, o operand, uses *Uses) (p piece, err error) {
	a := as[i]
	if a.class == macro && a.ref.bringsQuotes() {
		if err := s.checkOperand(a.ref, o); err != nil {
			return p, err
		}
	}
	p = piece{text: a.Text, in: a.Start}
	if a.class == macro {
		p.text, err = s.macro(as, i, uses)
	} else if a.Kind == sqltext.String {
		p.text, err = s.renderString(a.Token)
		uses.Range = uses.Range || (p.text != a.Text && rangeInString.MatchString(a.Text))
	}
	p.copied = p.text == a.Text
	return p, err
}
