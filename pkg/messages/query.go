package messages

// Stored queries, their filters, and the official plugin's queries.
var (
	NotALength = Format1{"not-a-length",
		"%q is not a length of time. Write a number and a unit, such as 500ms, 30s, 5m, 1h, 1d, 1w, 1mo or 1y"}
	ConvertNeedsObject = plain("convert-needs-object",
		"The query to convert must be a JSON object.")
	InstantNotConvertible = plain("instant-not-convertible",
		"This instant query cannot be converted to the builder, and SQL has no Instant option. It still runs as it "+
			"is.")
	OnlyVeryLatest = plain("only-very-latest",
		"This server gives only the very latest values, whatever the time range.")
	WithStatement = Format2{"with-statement",
		"%w. The statement was: %.1000s"}
	UnreadableOfficialQuery = Format1{"unreadable-official-query",
		"This query of the official plugin cannot be read: %w. Correct it in the panel's JSON."}
	UnknownSQLType = Format4{"unknown-sql-type",
		"The query's sqlType %q is unknown. The official plugin has %q, %q and %q."}
	SamplingNeedsFunction = plain("sampling-needs-function",
		"The query has a sampling interval but no function. Choose a function, or clear the interval.")
	BadTableVariable = plain("bad-table-variable",
		"A table variable's query has the form table:<database>:<SQL>. Add the database and a colon.")
	InTimeShift = Format1{"in-time-shift",
		"In Time shift, %w."}
	ShiftLeavesOut = plain("shift-leaves-out",
		"Time shift leaves out a day or an hour that the shown period lacks. A longer interval, or a value over the "+
			"whole range, includes it.")
	UnknownOperator = Format3{"unknown-operator",
		"The filter on %s has the unknown operator %q. Use one of %s."}
	FilterTakesOneValue = Format3{"filter-takes-one-value",
		"The filter %s %s takes one value, but has %d."}
	BadFilterPattern = Format2{"bad-filter-pattern",
		"The filter on %s is not a regular expression: %w."}
	FilterNeedsBoolean = Format2{"filter-needs-boolean",
		"The filter on %s needs true or false, not %q."}
	FilterNeedsNumber = Format2{"filter-needs-number",
		"The filter on %s needs a number, not %q."}
	FilterNeedsTimestamp = Format2{"filter-needs-timestamp",
		"The filter on %s needs $__timeFrom, $__timeTo or a timestamp as a number, not %q."}
	FilterNeedsDate = Format2{"filter-needs-date",
		"The filter on %s needs a date such as 2024-03-02, not %q."}
	FilterNeedsBytes = Format2{"filter-needs-bytes",
		"The filter on %s needs bytes such as 0xcafe, not %q."}
	FilterPatternTooLarge = Format2{"filter-pattern-too-large",
		"The regular expression of the filter on %s is too large: with its repeats written out, it may have %d " +
			"characters. Shorten it, or use \"is one of\" for a list of values."}
	FilterPatternTooSlow = Format1{"filter-pattern-too-slow",
		"The regular expression of the filter on %s can match in too many ways, and would keep IoTDB busy. Use " +
			"fewer repeats such as .*, and do not repeat a group that holds one."}
	QueryNotAnObject = plain("query-not-an-object",
		"The query is not a JSON object. Open it in the query editor and save it again.")
	ReversedRange = plain("reversed-range",
		"The time range ends before it starts. Swap its two ends, and keep both within the years 1678 to 2261.")
	YearsOutOfRange = plain("years-out-of-range",
		"Grafana can only show the years 1678 to 2261. Keep the time range within them, with its time shift too.")
	BadQueryField = Format3{"bad-query-field",
		"The query's %q must be %s, not %.80s."}
	MisspeltField = Format2{"misspelt-field",
		"The query's field %q is unknown, and has no effect. Write %q in its place."}
	ConditionWithoutExpression = Format1{"condition-without-expression",
		"An entry of \"while\" has only the unknown field %q. Write \"expression\", or a \"key\" and a \"value\"."}
	ConditionWithoutKey = Format2{"condition-without-key",
		"A condition in the query's %q has a value but no \"key\". Write \"key\" in place of %q."}
	UnknownZone = Format1{"unknown-zone",
		"The time zone %q is unknown. Use an IANA name such as Europe/Berlin, an offset such as +08:00, or UTC."}
)
