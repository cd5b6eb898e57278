package messages

// SQL text and paths, and the results of SQL queries.
var (
	FilterHasNoPlace = Format1{"filter-has-no-place",
		"The filter on %s has no clear place in this statement. Add $__adHocFilters to the WHERE that it belongs " +
			"in."}
	FilterSplitsCombined = Format1{"filter-splits-combined",
		"The filter on %s keeps only some of the series that this statement combines. Name the series in the " +
			"statement, or use the builder."}
	FilterAfterLimit = Format1{"filter-after-limit",
		"The filter on %s could only be applied after the statement's limit, so rows would be missing. Remove the " +
			"limit, or use the builder."}
	FilterIgnored = Format2{"filter-ignored",
		"The filter on %s is ignored: %s."}
	MixedDevices = plain("mixed-devices",
		"Several devices are mixed in one series. Select the table's tag columns too, or aggregate with GROUP BY.")
	SplitGroup = plain("split-group",
		"IoTDB sent one group of the GROUP BY in several rows, so its numbers are wrong. Use the builder, or "+
			"select the rows in a subquery that has no GROUP BY and ends in \"order by 1 limit 1000000\", and group "+
			"those. Keep the rows below that limit.")
	DifferentColumns = plain("different-columns",
		"The paths of the variables give results with different columns. Select one value.")
	RowsWithoutTime = Format1{"rows-without-time",
		"%d rows are left out because their time is null. The table format shows them."}
	LogsNeedTime = plain("logs-need-time",
		"Log lines need a time, and the result has no time column. Select the time, or choose the table format.")
	IndistinctRows = plain("indistinct-rows",
		"Several rows have the same labels and no time, so they cannot be told apart. Select the time or the tag "+
			"columns too, or aggregate with GROUP BY.")
	ShownAsTable = plain("shown-as-table",
		"The result is shown as a table: it has no time column, and no text that tells its rows apart.")
	OnlyText = plain("only-text",
		"The result holds only text, and rules and expressions take only numbers and booleans.")
	OnlyTimeSelected = plain("only-time-selected",
		"In the tree model, the time comes with the points of a series. Select a measurement too.")
	TimeRangeIgnored = plain("time-range-ignored",
		"This query ignores the dashboard's time range. To follow it, add WHERE $__timeFilter.")
	VariableSentAsWritten = Format1{"variable-sent-as-written",
		"No dashboard variable gave a value for %s, so it was sent as written."}
	ConditionHidesStates = Format1{"condition-hides-states",
		"The condition on %q hides the points at which a state ends, so the regions would run together. Remove it, " +
			"and list the unwanted values under Leave out. Or use the builder, with a filter."}
	UnevenBuckets = plain("uneven-buckets",
		"The buckets of $__timeGroup differ in length in this time range, as days do when the clock changes. The "+
			"statement then runs in parts, which can be ordered only by time, device or a selected column. Change the "+
			"ORDER BY, or use the builder.")
	NestedComment = Format1{"nested-comment",
		"The comment at %s holds another /*, but it ends at the first */. Remove the inner comment, or start each " +
			"line with --."}
	QuoteClosedInComment = Format2{"quote-closed-in-comment",
		"The quote at %s is closed only at %s, in what may be a comment. Close it earlier, or run this statement " +
			"alone."}
	StrayCommentEnd = Format1{"stray-comment-end",
		"The */ at %s closes no comment. Check where the comment starts and ends. If it is arithmetic, write * /."}
	ForeignCommentMark = Format2{"foreign-comment-mark",
		"The %s at %s does not open a comment in IoTDB. Write -- and a space in its place. If it is part of a " +
			"name, quote the name."}
	UnclearCommentMark = Format4{"unclear-comment-mark",
		"The %s at %s may open a comment or be arithmetic. For a comment, put a space before and after it. For " +
			"arithmetic, write %c %c."}
	StatementTooLong = plain("statement-too-long",
		"The SQL is longer than 1 MB. Shorten it, or select fewer values of its variables.")
	InvalidUTF8 = plain("invalid-utf8",
		"The SQL is not valid UTF-8. Type it again, or paste it as plain text.")
	TypographicQuote = Format2{"typographic-quote",
		"The SQL has a typographic quote, %s, at %s. Replace it with a straight one."}
	OperatorWithoutOperand = Format3{"operator-without-operand",
		"The %s%s at %s has nothing to work on. If it opens a comment, put a space after it."}
	ReadOnly = plain("read-only",
		"This data source is read-only")
	NoStatement = plain("no-statement",
		"The query has no statement. Write one, such as SELECT or SHOW.")
	SecondStatement = Format2{"second-statement",
		"%s and runs one statement a query, but a second one follows the ; at %s."}
	InInferenceQuery = Format1{"in-inference-query",
		"In the query of CALL INFERENCE: %w"}
	CommentInInferenceQuery = plain("comment-in-inference-query",
		"The query of CALL INFERENCE has a comment or unusual white space. Remove it.")
	NotARead = Format3{"not-a-read",
		"%s, and %q at %s does not start a read. Use SELECT, SHOW, COUNT or EXPLAIN."}
	IntoWouldWrite = Format2{"into-would-write",
		"%s, and INTO at %s would write. If that is a name, quote it."}
	StatementInCondition = Format2{"statement-in-condition",
		"%s, and the condition has a second statement after the ; at %s."}
	StrayParenthesis = Format1{"stray-parenthesis",
		"The condition has a ) at %s that closes nothing. Balance its parentheses."}
	UnclosedParenthesis = Format1{"unclosed-parenthesis",
		"The condition has a ( at %s that is never closed. Balance its parentheses."}
	UnclosedComment = Format1{"unclosed-comment",
		"The comment at %s is never closed. End it with */."}
	UnclosedQuote = Format2{"unclosed-quote",
		"The quote %c at %s is never closed."}
	BackslashInName = Format1{"backslash-in-name",
		"The name at %s holds a backslash, which needs IoTDB 1.0 or later."}
	NestedTooDeep = Format2{"nested-too-deep",
		"The SQL is nested more than %d levels deep at %s, which is the limit. Use fewer parentheses, CASE, NOT " +
			"and signs inside one another."}
	CallsTooDeep = Format2{"calls-too-deep",
		"The SQL has more than %d function calls inside one another at %s, which is the limit. Simplify the " +
			"expression."}
	TooManyOperators = Format2{"too-many-operators",
		"The SQL has more than %d operators in one expression at %s, which is the limit. Shorten it, or write a " +
			"list of values as IN (…)."}
	TooManyConnectives = Format2{"too-many-connectives",
		"The SQL has more than %d ANDs and ORs in one expression at %s, which is the limit. Shorten it, or write a " +
			"list of values as IN (…) or NOT IN (…)."}
	LongPathInStatement = Format2{"long-path-in-statement",
		"The path at %s has more than %d nodes, which is the limit. Shorten it."}
	EmptyNode = plain("empty-node",
		"A path has an empty node. Look for a doubled dot or a variable without a value.")
	WildcardNeedsLaterServer = Format1{"wildcard-needs-later-server",
		"The wildcard %s needs IoTDB 0.13 or later. This server takes only * and name*."}
	UnmatchableNode = Format1{"unmatchable-node",
		"IoTDB cannot match the node %s: a * goes at the start or end of letters, digits and _. For a name that " +
			"holds a *, use backticks."}
	LongPath = Format2{"long-path",
		"The path %q has more than %d nodes, which is the limit. Shorten it."}
	QuoteInsideNode = Format1{"quote-inside-node",
		"The path %q has a quote that does not enclose a whole node."}
	EmptyNodeInPath = Format1{"empty-node-in-path",
		"The path %q has an empty node. Look for a doubled or closing dot."}
	CannotQuoteValue = Format1{"cannot-quote-value",
		"This server cannot quote the value %q. Use another value, or IoTDB 1.0 or later."}
	ScriptStatementTooLong = Format1{"script-statement-too-long",
		"The statement at %s is longer than 1 MB. Divide it into several."}
)
