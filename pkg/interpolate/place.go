package interpolate

import (
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// place is the kind of position that a variable has in a statement. It decides how the value is quoted.
type place uint8

const (
	literalPlace  place = iota
	operandPlace        // a number, a duration or a boolean as it is, and else a name
	namePlace           // a path, or a name of the table model
	rootPlace           // the same, where no suffix can stand
	functionPlace       // the name of a function
)

// level is the state of the walker inside one pair of parentheses.
type level struct {
	// clause is the last keyword that opened one: select, from, where, by, show…
	clause string
	// call is the word before the opening parenthesis, and argument counts the commas since.
	call     string
	argument int
	// compared is set to the right of a comparison, where values stand.
	compared bool
	// list says that commas at this depth part the clause's items.
	list bool
}

// walker follows a statement closely enough to tell the place of each variable.
type walker struct {
	table    bool
	levels   []level
	previous atom
}

var (
	comparisons = []string{"=", "<", ">", "!", "in", "like", "regexp", "between", "is", "contains"}
	arithmetic  = []string{"+", "-", "*", "/", "%"}
	connectives = []string{"and", "or", "not", "where", "having", "on", "when", "("}
	// These functions take a column as their second argument too.
	twoColumnFunctions = []string{"max_by", "min_by", "first_by", "last_by", "date_bin", "date_bin_gapfill", "corr",
		"covar_pop", "covar_samp"}
)

func (w *walker) level() *level { return &w.levels[len(w.levels)-1] }

// pass moves over an atom that is not blank. Next is the one after it.
func (w *walker) pass(a, next atom) {
	here := w.level()
	switch {
	case a.Is("(", "["):
		inner := level{clause: here.clause, compared: here.compared}
		if !w.previous.Is(connectives...) && !w.previous.Is("select", "by") &&
			(w.previous.Kind == sqltext.Word || w.previous.class == varies) {
			inner.call = strings.ToLower(w.previous.Text)
		}
		w.levels = append(w.levels, inner)
	case a.Is(")", "]") && len(w.levels) > 1:
		w.levels = w.levels[:len(w.levels)-1]
	case a.Is(","):
		here.argument++
		here.compared = here.compared && !here.list
	case a.Is(comparisons...) || a.Is("then", "else"):
		here.compared = true
	case a.Is("and", "or", "when", "end"):
		here.compared = false
	case here.clause == "" && a.Is("show", "count", "list", "desc", "describe"):
		*here = level{clause: "show"}
	case a.Is("select") && (w.table || here.clause == ""):
		*here = level{clause: "select", list: true}
	case a.Is("from", "join") && here.call == "" && here.clause != "show" &&
		(w.table || next.class != plain || next.Is("root")):
		*here = level{clause: "from", list: !w.table}
	case a.Is("by", "where", "having", "limit", "offset", "slimit", "soffset", "fill") &&
		(w.table || here.clause != "select"),
		a.Is("on") && here.clause == "from":
		*here = level{clause: strings.ToLower(a.Text), list: a.Is("by")}
	}
	w.previous = a
}

// startsItem reports whether the next atom is the first of an item in a clause's list.
func (w *walker) startsItem() bool {
	return w.level().list && w.previous.Is("select", "last", "distinct", "from", "by", ",")
}

// onlyPath reports whether nothing but a path or a table can stand at the next atom.
func (w *walker) onlyPath() bool {
	switch w.level().clause {
	case "from":
		return w.previous.Is("from", "join", ",") && w.level().call == ""
	case "show":
		return w.previous.Is("timeseries", "devices", "paths", "nodes", "databases", "group", "view", "on", "from",
			"in", "desc", "describe")
	}
	return false
}

// comparedWithValue reports whether the atoms open with a comparison whose other side is no column.
func comparedWithValue(after atoms) bool {
	compares := false
	for _, a := range after[:min(len(after), 8)] {
		switch {
		case a.Is("<", ">", "=", "!"):
			compares = true
		case a.Blank():
		case compares:
			return a.class != plain || a.Kind == sqltext.String || a.Is("-", ".", "true", "false") ||
				(a.Text[0] >= '0' && a.Text[0] <= '9')
		default:
			return a.Is(comparisons...) || a.Is("not")
		}
	}
	return false
}

// place returns the place of the variable that the atoms follow.
func (w *walker) place(after atoms) place {
	here, previous, next := w.level(), w.previous, after.code(0, 1)
	// A tree query cannot select a constant, so there a lone 5 is a name.
	column := operandPlace
	if !w.table && (next.Kind != sqltext.Symbol || next.Is(",", ")")) {
		column = namePlace
	}
	switch {
	case w.onlyPath():
		return rootPlace
	case previous.Is("as") && here.call != "cast":
		return namePlace
	case next.Is("("), previous.Is("as"):
		return functionPlace
	case here.call == "fill", here.clause == "by" && here.list && previous.Is("by", ","):
		return operandPlace
	case here.clause == "select" && here.list && previous.Is("select", "last", "distinct", ","):
		return column
	case previous.Is(arithmetic...) && here.call != "in":
		return operandPlace
	case here.compared:
		return literalPlace
	case here.call != "" && here.clause != "by" && previous.Is("(", "distinct"),
		here.argument == 1 && previous.Is(",") && slices.Contains(twoColumnFunctions, here.call):
		return column
	case !w.table && previous.Is(connectives...) && comparedWithValue(after):
		return namePlace
	case here.call != "" && previous.Is("("), previous.Is("case"),
		previous.Is(connectives...) && (next.Is(comparisons...) || next.Is(arithmetic...) || next.Is("not")):
		return operandPlace
	}
	return literalPlace
}
