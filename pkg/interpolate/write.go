package interpolate

import (
	"regexp"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

var rangeInString = regexp.MustCompile(`__(from|to)\b`)

// write fills in the slots. It gives one text, except for SHOW and COUNT, which get one for each path.
func (s Scope) write(groups []group) ([]*rewrite, error) {
	spent := &budget{}
	if groups[0].spread == asStatement {
		var statements []*rewrite
		err := s.each(groups[0], spent, func() (*rewrite, error) {
			statements = append(statements, &rewrite{})
			return statements[len(statements)-1], nil
		})
		return statements, err
	}
	w := &rewrite{}
	for _, g := range groups {
		started := false
		err := s.each(g, spent, func() (*rewrite, error) {
			if !started {
				started = true
				return w, nil
			}
			return w, w.insert(", ", g.pieces[0].in)
		})
		if err != nil {
			return nil, err
		}
	}
	return []*rewrite{w}, nil
}

// each writes a group once for each combination of its paths and names. It calls next for the text to write to.
func (s Scope) each(g group, spent *budget, next func() (*rewrite, error)) error {
	var templates []template
	for _, p := range g.pieces {
		if p.slot == nil {
			continue
		}
		if err := p.slot.check(g.spread != once); err != nil {
			return err
		}
		if p.slot.place != literalPlace {
			templates = append(templates, p.slot.parts)
		}
	}
	// The blank that ends an item follows its last copy only.
	pieces, tail := g.pieces, piece{}
	if last := len(pieces) - 1; g.spread == asList && pieces[last].copied {
		item := strings.TrimRight(pieces[last].text, " \t\r\n")
		tail = piece{text: pieces[last].text[len(item):], in: pieces[last].in + len(item), copied: true}
		pieces[last].text = item
	}
	var w *rewrite
	err := spent.combine(templates, func(chosen []template) (kept int, err error) {
		if w, err = next(); err != nil {
			return 0, err
		}
		before := w.out.Len()
		for _, p := range pieces {
			if p.slot != nil && p.slot.place == literalPlace {
				p.text, err = s.literals(*p.slot)
			} else if p.slot != nil {
				p.text, err = s.render(p.slot.place, chosen[0])
				chosen = chosen[1:]
			}
			if err == nil && p.copied {
				err = w.put(p.text, p.in, true)
			} else if err == nil {
				err = w.insert(p.text, p.in)
			}
			if err != nil {
				return 0, err
			}
		}
		return w.out.Len() - before, nil
	})
	if err != nil || tail.text == "" {
		return err
	}
	return w.put(tail.text, tail.in, tail.copied)
}

// literals writes a slot's values as a comma-separated list.
func (s Scope) literals(p slot) (string, error) {
	var list []string
	err := (&budget{}).combine([]template{p.parts}, func(chosen []template) (int, error) {
		text, err := s.render(literalPlace, chosen[0])
		if typed, fits := s.typedLiteral(chosen[0].text(), p.compared); fits {
			text = typed
		} else if p.compared.Textual() {
			text, err = sqltext.QuoteString(s.dialect, chosen[0].text())
		}
		list = append(list, text)
		return len(text), err
	})
	return strings.Join(list, ", "), err
}

// check refuses a variable without values, and one with several unless they fit.
func (t template) check(severalFit bool) error {
	for _, p := range t {
		switch {
		case p.key != "" && len(p.options) == 0:
			return WithoutValue(p.text)
		case len(p.options) > 1 && !severalFit:
			return messages.SeveralValuesForOne.With(sqltext.Excerpt(p.text))
		case strings.HasPrefix(p.key, "{"):
			for _, option := range p.options {
				if err := option.check(severalFit); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// NoValue is the error for a variable that has no value where one is needed, as below a parent that has no children.
type NoValue struct{ *messages.Message }

// WithoutValue returns that error for the text that names the variable.
func WithoutValue(text string) error {
	return &NoValue{messages.VariableWithoutValue.With(sqltext.Excerpt(text))}
}
