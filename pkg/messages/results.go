package messages

// The limits of a result, and what it leaves out.
var (
	TooManyPointsForPanel = Format1{"too-many-points-for-panel",
		"This panel or its transformations need every point, and there are more than %d. Set Read to Aggregate, or " +
			"narrow the time range."}
	CanceledInGrafana = Format1{"canceled-in-grafana",
		"The query was canceled or timed out in Grafana (%w)."}
	TimedOutWaitingForMemory = Format1{"timed-out-waiting-for-memory",
		"The query timed out while it waited for other large queries. Narrow the time range, or raise the data " +
			"source's timeout (%w)."}
	TimedOutCalculating = Format1{"timed-out-calculating",
		"The query timed out while the plugin calculated its result. Narrow the time range, use a longer interval, " +
			"or raise the data source's timeout (%w)."}
	RowTooLarge = Format1{"row-too-large",
		"One row of the result takes more than %d MB, which Grafana cannot read. Select fewer columns, or shorter " +
			"texts."}
	OnlyFirstRowsByName = Format1{"only-first-rows-by-name",
		"Only the first %d rows by name are shown. Rows without a time are not ranked: the order applies to time, " +
			"not to values. Remove the limit, and sort the table in the panel."}
	UnknownLegendPlaceholder = Format1{"unknown-legend-placeholder",
		"No series has a value for %s in the legend. Check its spelling and letter case."}
	TextLeftOutOfRule = Format1{"text-left-out-of-rule",
		"Left out, because rules and expressions take only numbers and booleans: %s."}
	TimesOutOfRange = Format1{"times-out-of-range",
		"%d times are left out: Grafana can only show the years 1678 to 2261. Check that they were written in the " +
			"server's time precision."}
	ResultTooLarge = Format1{"result-too-large",
		"The result takes %d MB, more than Grafana can receive. Narrow the time range, or aggregate."}
	TooMuchText = Format1{"too-much-text",
		"The result holds more than %d MB of text. A name or a held text counts once for each row that shows it. " +
			"Narrow the time range, use a longer interval, or set a limit."}
	TooManyValues = Format1{"too-many-values",
		"The result would hold more than %d values, the data source's limit. Narrow the time range, pick fewer " +
			"series, aggregate with a longer interval, or raise maxValues."}
	TooManySeries = Format1{"too-many-series",
		"The query matches more than %d series, which is the limit. Narrow the path or add a filter."}
	TooManyCombinedSeries = Format1{"too-many-combined-series",
		"The query combines more than %d series, which is the limit. Add a filter."}
	PluginFailed = Format1{"plugin-failed",
		"The plugin failed on this query: %v. Please report it, with the stack trace from Grafana's log."}
	RequestTooLarge = Format1{"request-too-large",
		"The results of this panel's or rule's queries take more than %d MB together, so this one is left out. " +
			"Narrow the time range, aggregate, spread the queries over several panels, or raise maxValues."}
	TooManyLargeQueries = Format1{"too-many-large-queries",
		"Too many large queries were running: their results take more than %d MB. Run the query again, narrow the " +
			"time range, or raise maxValues."}
	TooManyEmptyCells = Format1{"too-many-empty-cells",
		"The table would have more than %d empty cells, since its series differ in their names or times. Pick " +
			"fewer series, narrow the time range, or set Format to Time series."}
	OnlyLatestRows = Format1{"only-latest-rows",
		"Only the latest %d rows are shown. Raise the limit or narrow the time range to see the rest."}
	OnlyFirstRows = Format1{"only-first-rows",
		"Only the first %d rows are shown. Raise the limit or narrow the time range to see the rest."}
)
