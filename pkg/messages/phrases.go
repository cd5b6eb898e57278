package messages

// Phrases, and the names of fields, that stand inside other messages.
var (
	AnOperator            = plain("an-operator", "an operator")
	AnOperand             = plain("an-operand", "a number, a signal or a (")
	ACommaOrParenthesis   = plain("a-comma-or-parenthesis", "a comma or a )")
	FieldMergeWithin      = plain("field-merge-within", "Merge within")
	FieldMinimumDuration  = plain("field-minimum-duration", "Minimum duration")
	FieldFillFor          = plain("field-fill-for", "Fill for")
	FieldMovingWindow     = plain("field-moving-window", "Moving window")
	FieldIntervalStartsAt = plain("field-interval-starts-at", "Interval starts at")
	FieldHoldFor          = plain("field-hold-for", "Hold for")
	FieldBetween          = plain("field-between", "Between points")
	TheTableModel         = plain("the-table-model", "The table model")
	NoSuchLabel           = plain("no-such-label", "the query has no such label or tag")
	NoSuchTableColumn     = plain("no-such-table-column", "the query's tables have no such column")
	TableLookups          = plain("table-lookups", "databases, tables, columns or tagValues")
	TreeLookups           = plain("tree-lookups",
		"nodes, devices, measurements or tagValues")
	ItExpectsTLS             = plain("it-expects-tls", "it expects TLS")
	ItWantsClientCertificate = plain("it-wants-client-certificate", "it wants a TLS client certificate")
	NoAnswerInTime           = plain("no-answer-in-time", "no answer in time")
	ClosedByPeer             = plain("closed-by-peer", "the other side closed the connection")
	NodeStoppedAnswering     = plain("node-stopped-answering", "the node stopped answering")
	OnlyTreeModel            = plain("only-tree-model", "the tree model")
	BothModels               = plain("both-models", "the tree and table models")
	ATopObject               = plain("a-top-object",
		"an object with a count, an aggregate as by, and an order")
	AListOfFormulas = plain("a-list-of-formulas",
		"a list of formulas with a name and an expression")
	FieldSignalTag    = plain("field-signal-tag", "Signal tag")
	FieldSplitByValue = plain("field-split-by-value", "Split by value")
	FieldRunningTotal = plain("field-running-total", "Running total")
	ALookupObject     = plain("a-lookup-object", "an object with a kind")
	TrueOrFalse       = plain("true-or-false", "true or false")
	AWholeNumber      = plain("a-whole-number", "a whole number from 0 up")
	AListOfTexts      = plain("a-list-of-texts", "a list of texts")
	OneOf             = Format1{"one-of", "one of %v"}
	NamesWithValues   = plain("names-with-values", "names with their values")
	AListOfFilters    = plain("a-list-of-filters",
		"a list of filters with a key, an operator and a value")
	AWholeNumberUpTo    = Format1{"a-whole-number-up-to", "a whole number from 1 to %.0f"}
	SecondsUpTo         = Format1{"seconds-up-to", "a number of seconds up to %.0f"}
	TwoSentences        = Format2{"two-sentences", "%s %s"}
	place               = Format2{"place", "line %d:%d"}
	AndMore             = Format2{"and-more", "%s and %d more"}
	AndMoreSignals      = Format2{"and-more-signals", "%s, and %d more"}
	TheTable            = Format1{"the-table", "the table %s"}
	AtPlace             = Format1{"at-place", " at %s"}
	AText               = plain("a-text", "text")
	AClosingParenthesis = plain("a-closing-parenthesis", "a )")
	AddressEntry        = Format1{"address-entry", "entry %d"}
	HostNotResolved     = Format1{"host-not-resolved", "the host name could not be resolved: %s"}
	ServerReason        = Format2{"server-reason", "%s (status %d)"}
	FieldPer            = plain("field-per", "Per")
	FieldWhile          = plain("field-while", "While")
	FieldSampled        = plain("field-sampled", "Sampled")
	FieldEpisodes       = plain("field-episodes", "Episodes")
	FieldFormula        = plain("field-formula", "Formula")
	FieldCombine        = plain("field-combine", "Combine")
	FieldTop            = plain("field-top", "Top")
	FieldHaving         = plain("field-having", "Having")
	WithFullStop        = Format1{"with-full-stop", "%s."}
)
