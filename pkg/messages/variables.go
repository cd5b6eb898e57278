package messages

// Dashboard variables and macros.
var (
	VariableNeedsDatabase = plain("variable-needs-database",
		"The variable names no database. Choose one, or give the data source a default database.")
	UnknownFilterColumn = Format2{"unknown-filter-column",
		"The table %q has no column %q to filter by. Change or remove that filter."}
	TooManyVariableEntries = plain("too-many-variable-entries",
		"The variable covers more than 100,000 entries. Narrow it with a longer path or a filter.")
	UnknownLookup = Format3{"unknown-lookup",
		"The %s model has no look-up %q. Use %s."}
	UnknownMacro = Format2{"unknown-macro",
		"%s at %s is not a macro. The macros are $__timeFilter, $__timeFrom, $__timeTo, $__timeGroup, " +
			"$__timeGroupAlias, $__adHocFilters, $__from, $__to, $__interval and $__interval_ms."}
	UnknownVariable = Format2{"unknown-variable",
		"No dashboard variable gave a value for %s%s. Check its name; a shared dashboard has no variables. If it " +
			"is a name in IoTDB, quote it."}
	UnclosedMacro = Format2{"unclosed-macro",
		"The ( after %s at %s is never closed."}
	JexlNotAllowed = plain("jexl-not-allowed",
		"The query calls jexl(), which runs a script on the IoTDB server. Write the formula in SQL, or ask an "+
			"admin to turn on allowJexl in the data source's settings.")
	TooManyMacroArguments = Format2{"too-many-macro-arguments",
		"%s has too many arguments: it takes %d at most."}
	MacroNeedsColumn = Format1{"macro-needs-column",
		"%s is not a column. Name the time column, as in $__timeFilter(time)."}
	EmptyName = Format1{"empty-name",
		"%q has an empty name. Look for a doubled dot."}
	VariableLeavesNameEmpty = Format1{"variable-leaves-name-empty",
		"A variable has no value, which leaves a name in %q empty. Select a value."}
	SeveralValuesInComparison = Format1{"several-values-in-comparison",
		"%s has several values, but the comparison takes one. Write in (%[1]s), or select one value."}
	NestedPathList = Format1{"nested-path-list",
		"The path %q has a list inside a list. Write one list, as in {a,b,c}."}
	UnclosedPathQuote = Format1{"unclosed-path-quote",
		"A path has a quote that is never closed: %s"}
	TooManyPathNodes = Format1{"too-many-path-nodes",
		"A path has more than %d nodes. Shorten it."}
	BracesTooDeep = Format1{"braces-too-deep",
		"A path has braces nested more than %d deep. Write one list, as in {a,b,c}."}
	UnknownVariableFormat = Format1{"unknown-variable-format",
		"%s has a format that this data source lacks. Use none, or sqlstring, regex, pipe, csv or raw."}
	UnknownDateFormat = Format1{"unknown-date-format",
		"%s has a format that this data source lacks. Use date:iso, date:seconds, or a pattern such as " +
			"date:YYYY-MM-DD."}
	TooManyCombinations = plain("too-many-combinations",
		"The variables give more than 10,000 combinations. Select fewer values, or give All the custom value *.")
	VariableNeedsOneValue = Format2{"variable-needs-one-value",
		"%s must have one value, but has %d. Select one, or repeat the panel for each."}
	PathNotFromRoot = Format1{"path-not-from-root",
		"The path %q does not start at root. Write it in full, as in root.plant.*.temp."}
	MisplacedDuration = Format2{"misplaced-duration",
		"The duration %s can only be added to a time macro or subtracted from it. Put the two in parentheses, as " +
			"in (%s - 2h)."}
	NotAFunctionName = Format1{"not-a-function-name",
		"%q stands where a function's name belongs, and is not one. Check the variable's values."}
	CannotQuoteVariables = Format1{"cannot-quote-variables",
		"This server cannot quote the variables in %s. Remove the backslash before them."}
	SeveralValuesInString = Format1{"several-values-in-string",
		"%s has several values, which do not fit into one string. Drop the quotes around it, as in: IN (%[1]s)."}
	MacroForTableModel = Format1{"macro-for-table-model",
		"%s is for the table model. In the tree model, write GROUP BY $__timeGroup."}
	TableTimeGroupArguments = Format1{"table-time-group-arguments",
		"In the table model, %s takes the time column first, and has no sliding step. Write it as in %[1]s(time, " +
			"5m)."}
	BucketsChangeTooOften = Format1{"buckets-change-too-often",
		"The buckets of %s change their length too often in this time range. Narrow the range, or use the builder."}
	InMacro = Format2{"in-macro",
		"In %s: %w."}
	EmptyMacroInterval = Format1{"empty-macro-interval",
		"The interval of %s must be longer than zero."}
	SeveralValuesForOne = Format1{"several-values-for-one",
		"%s has several values, but only one fits there. Select one, or repeat the panel for each."}
	VariableWithoutValue = Format1{"variable-without-value",
		"%s has no value. Select one."}
)
