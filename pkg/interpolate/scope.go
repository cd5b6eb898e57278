package interpolate

import (
	"errors"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// MaxCombinations is the most paths or select items that a query's variables may spread into.
const MaxCombinations = 10_000

// ErrTooMany refuses variables that give more than MaxCombinations.
var ErrTooMany = messages.TooManyCombinations

// Scope holds the values of the macros and variables of one query, and expands texts with them.
type Scope struct {
	query   query.Query
	traits  iotdb.Traits
	dialect sqltext.Dialect
	// columns holds those of the tables that the text reads, where they are known.
	columns  map[string]column.Type
	official bool
	// splitsValues gives each variable in a path the format nodes, which asks nodeExists if that is set.
	splitsValues bool
	nodeExists   func(sqltext.Path) (bool, error)
	// stretch is set if $__timeGroup stands for a part of its buckets.
	stretch *calendar.Stretch
	// assembled collects what the parts of a statement use.
	assembled *Uses
	// pasted tells the raw values from the typed text, once they have been put in.
	pasted origins
	// options holds the variables that the call in hand has met.
	options map[string][]template
}

// NewScope returns the scope of a query on a server.
func NewScope(q query.Query, t iotdb.Traits) Scope {
	return Scope{query: q, traits: t, dialect: t.Dialect(q.Model)}
}

// Official returns the scope by the official plugin's rules: outside Paths a
// value is raw text, and outside strings $__from and $__to are the server's times.
func (s Scope) Official() Scope {
	s.official = true
	return s.OfficialPaths()
}

// OfficialPaths reads values in paths as the official plugin did, which pasted them in: north.p1 is
// two nodes unless there is one with that whole name, and a full path may follow its own first nodes.
func (s Scope) OfficialPaths() Scope {
	s.splitsValues = true
	return s
}

// WithColumns gives the scope the table model's columns, named in lower case. A value that is compared
// with a text column is then a string, and $__adHocFilters filters by these keys and passes over any other.
func (s Scope) WithColumns(columns map[string]column.Type) Scope {
	s.columns = columns
	return s
}

// WithNodeLookup lets the format nodes find out whether a node has a value's whole name. A path that does not start
// at root is one below FROM.
func (s Scope) WithNodeLookup(exists func(sqltext.Path) (bool, error)) Scope {
	s.nodeExists = exists
	return s
}

// Condition expands a condition and checks that it cannot leave the
// parentheses that the caller puts around it. A blank one gives "".
func (s Scope) Condition(where string) (string, error) {
	texts, err := s.expand(where, "where")
	if err != nil {
		return "", err
	}
	condition, err := sqltext.CheckCondition(s.dialect, texts[0].SQL)
	if err == nil {
		err = s.checkJexl(condition)
	}
	if err != nil {
		return "", texts[0].Locate(err)
	}
	return condition, nil
}

// Values expands a field that holds plain text, such as a table's name or a
// filter's value. It gives one value for each combination of its variables.
func (s Scope) Values(text string) ([]string, error) {
	return s.EscapedValues(text, func(value string) string { return value })
}

// EscapedValues expands a field that has a syntax of its own, such as a legend. It passes each variable's value through
// escape, so that the value stays plain text.
func (s Scope) EscapedValues(text string, escape func(string) string) ([]string, error) {
	s.options = map[string][]template{}
	parts, err := s.split(text)
	if err != nil {
		return nil, err
	}
	var values []string
	err = (&budget{}).combine([]template{parts}, func(chosen []template) (int, error) {
		for i, p := range chosen[0] {
			if p.role == value {
				chosen[0][i].text = escape(p.text)
			}
		}
		values = append(values, chosen[0].text())
		return len(values[len(values)-1]), nil
	})
	return values, err
}

// Value expands a field that takes exactly one value, such as a database.
func (s Scope) Value(text string) (string, error) {
	value, err := s.Verbatim(text)
	return strings.TrimSpace(value), err
}

// Verbatim expands a text to exactly one value, and keeps the spaces at its ends.
func (s Scope) Verbatim(text string) (string, error) {
	values, err := s.Values(text)
	if err != nil {
		return "", err
	}
	if len(values) == 0 {
		return "", WithoutValue(text)
	}
	if len(values) > 1 {
		return "", messages.VariableNeedsOneValue.With(sqltext.Excerpt(text), len(values))
	}
	return values[0], nil
}

// Paths expands a path pattern into every combination of its variables and
// {a,b} lists. A variable without values gives no paths.
func (s Scope) Paths(pattern string) ([]sqltext.Path, error) {
	return s.AllPaths([]string{pattern})
}

// AllPaths expands several path patterns, which share one limit. It gives each path once.
func (s Scope) AllPaths(patterns []string) ([]sqltext.Path, error) {
	s.options = map[string][]template{}
	var paths []sqltext.Path
	seen, spent := map[string]bool{}, &budget{}
	var separate []string
	for _, pattern := range patterns {
		separate = append(separate, splitPathList(PlainPath(pattern))...)
	}
	for _, pattern := range separate {
		parts, err := s.splitPath(strings.TrimSpace(pattern))
		if err != nil {
			return nil, err
		}
		err = spent.combine([]template{parts}, func(chosen []template) (int, error) {
			path, full, err := s.path(chosen[0])
			if _, isEmpty := errors.AsType[*NoValue](err); isEmpty {
				return 0, nil
			}
			if err != nil {
				return 0, err
			}
			key := path.String()
			if !full {
				return 0, messages.PathNotFromRoot.With(sqltext.Excerpt(key))
			}
			if !seen[key] {
				seen[key] = true
				paths = append(paths, path)
			}
			return len(key), nil
		})
		if err != nil {
			return nil, err
		}
	}
	return paths, nil
}
