package interpolate

import (
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// template is a text cut into parts at its variables. Once each variable has its value, all parts are text.
type template []part

type part struct {
	text string
	role role
	// key tells the parts apart that vary: all uses of one variable take the same value.
	key string
	// options holds what the part can become.
	options []template
	// splits says that a value's dots may part several nodes.
	splits bool
}

type role uint8

const (
	typed  role = iota // as the user wrote it
	quoted             // typed inside backticks or double quotes, which are gone
	value              // a variable's value
	dot                // the dot between two nodes
)

func (t template) text() string {
	var text strings.Builder
	for _, p := range t {
		text.WriteString(p.text)
	}
	return text.String()
}

// split cuts plain text at its variables.
func (s Scope) split(text string) (template, error) {
	return s.splitWhere(text, func(int) bool { return true })
}

// splitQuoted is split for a string without its quotes. What a raw value has brought into it stays text.
func (s Scope) splitQuoted(token sqltext.Token) (template, error) {
	return s.splitWhere(token.Text[1:len(token.Text)-1], func(at int) bool { return s.pasted.isCopied(token.Start + 1 + at) })
}

func (s Scope) splitWhere(text string, isTyped func(at int) bool) (template, error) {
	var parts template
	start := 0
	for at := 0; at < len(text); at++ {
		r, ok := s.variable(text[at:])
		if !ok || !isTyped(at) {
			continue
		}
		p, err := s.varying(r)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part{text: text[start:at]}, p)
		start = at + len(r.text)
		at = start - 1
	}
	return append(parts, part{text: text[start:]}), nil
}

// varying returns the part for a variable, with one option for each value. All uses of the variable share these.
func (s Scope) varying(r reference) (part, error) {
	key := r.name + ":" + r.format
	if options, ok := s.options[key]; ok {
		return part{text: r.text, key: key, options: options}, nil
	}
	values, err := s.values(r)
	options := make([]template, len(values))
	for i, text := range values {
		options[i] = template{{text: text, role: value}}
	}
	if err == nil {
		s.options[key] = options
	}
	return part{text: r.text, key: key, options: options}, err
}

// budget counts the combinations, bytes and parts that one query's variables have given.
type budget struct{ combinations, bytes, parts int }

// maxParts bounds the work on variables whose values are empty, and so never reach the limit on bytes.
const maxParts = 4 * sqltext.MaxBytes

// combine calls use with the templates filled in for each combination of their
// variables, the first changing slowest. It refuses too many before it makes
// any. Use returns the bytes that it kept.
func (b *budget) combine(templates []template, use func(chosen []template) (int, error)) error {
	var varied []part
	place := map[string]int{}
	var collect func(template)
	collect = func(t template) {
		for _, p := range t {
			if _, seen := place[p.key]; p.key != "" && !seen {
				place[p.key] = len(varied)
				varied = append(varied, p)
				for _, option := range p.options {
					collect(option)
				}
			}
		}
	}
	for _, t := range templates {
		collect(t)
	}
	total := 1
	for _, p := range varied {
		total = min(total*len(p.options), MaxCombinations+1)
	}
	if total > 1 {
		if b.combinations += total; b.combinations > MaxCombinations {
			return ErrTooMany
		}
	}

	choice, size := make([]int, len(varied)), 0
	var fill func(into, from template) template
	fill = func(into, from template) template {
		for _, p := range from {
			if p.key == "" {
				into, size = append(into, p), size+len(p.text)
			} else {
				into = fill(into, p.options[choice[place[p.key]]])
			}
		}
		return into
	}
	chosen := make([]template, len(templates))
	for n := range total {
		for i := len(varied) - 1; i >= 0; i-- {
			choice[i], n = n%len(varied[i].options), n/len(varied[i].options)
		}
		size = 0
		for i, t := range templates {
			chosen[i] = fill(chosen[i][:0], t)
			b.parts += len(chosen[i])
		}
		if b.bytes+size > sqltext.MaxBytes || b.parts > maxParts {
			return sqltext.ErrTooLong
		}
		kept, err := use(chosen)
		if err != nil {
			return err
		}
		b.bytes += kept
	}
	return nil
}
