package messages

// The editors' look-ups, the console and live channels.
var (
	UnknownColumn = Format3{"unknown-column",
		"The table %s has no column %q. It has %s."}
	HiddenDatabases = plain("hidden-databases",
		"The query could read the server's own databases, root.__system and root.__audit, which are hidden. Name "+
			"your databases in its paths, as in root.plant.**, or root.__system.metric for the metrics.")
	UnreadablePath = Format2{"unreadable-path",
		"IoTDB listed the path %q, which the plugin cannot read: %w"}
	BadChannelData = plain("bad-channel-data",
		"The live channel's data is not a query in JSON.")
	BadChannelPath = plain("bad-channel-path",
		"The live channel's path is not the hash of its query.")
	LiveNeedsBuilder = plain("live-needs-builder",
		"Only builder queries can be live: the rows of a SQL statement may change as new points arrive.")
	LiveNeedsTimeSeries = plain("live-needs-time-series",
		"Only the time series format can be live.")
	LiveAggregates = plain("live-aggregates",
		"Aggregates cannot be live, because a bucket changes while it fills. Use the dashboard refresh.")
	LiveCalculations = plain("live-calculations",
		"Held values and calculations cannot be live, because a late point of one signal changes what was drawn of "+
			"another. Use the dashboard refresh.")
	LiveTimeMacro = plain("live-time-macro",
		"A condition with a time macro cannot be live, because viewers with other ranges share the stream.")
	BadRequestBody = Format1{"bad-request-body",
		"The request's body is not the JSON that this route takes: %w."}
	BodyTooLarge = plain("body-too-large",
		"The request is larger than 8 MB. Send it in smaller parts.")
	ChooseColumn = plain("choose-column",
		"Choose a column.")
	ChooseDatabase = plain("choose-database",
		"Choose a database, or set a default one in the data source's settings.")
	ChooseTable = plain("choose-table",
		"Choose a table.")
	NotOneSeries = Format1{"not-one-series",
		"%q is not the path of one series."}
	ScriptAndStatements = plain("script-and-statements",
		"The request has both script and statements. Send one of them.")
	NothingWasRun = Format1{"nothing-was-run",
		"%w Nothing was run."}
	EmptyScript = plain("empty-script",
		"The script has no statement outside comments. Type one, such as SHOW VERSION.")
	OnlyAdmins = plain("only-admins",
		"Only an Admin may run statements.")
	StatementsOff = plain("statements-off",
		"Statements are off for this data source. Turn on Allow statements (allowStatements) in its settings, and "+
			"save.")
	UnknownModel = Format1{"unknown-model",
		"The model must be tree or table, not %q."}
	EmptyStatement = plain("empty-statement",
		"The statement is empty.")
	ScriptResultsTooLarge = Format1{"script-results-too-large",
		"The script's results hold more than %d values, the data source's maxValues. Add a LIMIT."}
	SettingsChanged = plain("settings-changed",
		"The data source's settings changed.")
)
