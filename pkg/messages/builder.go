package messages

// The builder's fields and results.
var (
	UnknownAggregate = Format2{"unknown-aggregate",
		"%q is not an aggregate. Pick from %s, or a percentile from p0 to p100."}
	AggregatesLeaveOutText = Format1{"aggregates-leave-out-text",
		"Some aggregates need numbers or booleans, so they leave out %s."}
	EstimatedPercentiles = plain("estimated-percentiles",
		"Percentiles of more than 1,000,000 points are estimates, within 0.5%% of their value.")
	ConditionWithFormula = plain("condition-with-formula",
		"Condition and filters on values pick single rows, which has no meaning for a formula. Use While.")
	AggregateOfText = Format1{"aggregate-of-text",
		"%s needs numbers, and this is text. Compare it, as in %[1]s(state = 'run')."}
	InvalidCondition = Format2{"invalid-condition",
		"The condition %q is not valid SQL. %w"}
	TooManyEpisodes = Format1{"too-many-episodes",
		"The query finds more than %d episodes, which is the limit. Set Merge within or Minimum duration, or " +
			"narrow the time range."}
	SchemaChanged = plain("schema-changed",
		"IoTDB sent other columns than its schema lists, so the series may have just changed. Run the query again.")
	DevicesLackMeasurement = plain("devices-lack-measurement",
		"Devices that lack a measurement in the condition are left out.")
	LatestUnderCondition = plain("latest-under-condition",
		"With Condition or a filter on values, Latest gives the last point that ever matched. To keep only the "+
			"series that match now, use While.")
	ConditionNeedsSameTimes = plain("condition-needs-same-times",
		"Condition and filters on values match only points at the very same time as those of the signal they name. "+
			"For a state or a set point that holds between its points, use While.")
	NoPointMeetsCondition = plain("no-point-meets-condition",
		"No point meets the condition. Check its names too: IoTDB takes an unknown one for a series without points.")
	NothingMeetsWhile = plain("nothing-meets-while",
		"No point or time in the range meets While. Check the spelling and letter case of its values.")
	RemovedEverything = Format1{"removed-everything",
		"%s has removed everything that the query found. Loosen it, or widen the time range."}
	NothingToJudge = Format2{"nothing-to-judge",
		"%s has removed everything, because nothing has a value for %s in the time range. Choose another key, or check " +
			"that the query finds points without it."}
	RisesWithoutWeight = plain("rises-without-weight",
		"Some rises are left out, because they had no weight at their time.")
	PooledDeviceLacksSignal = Format3{"pooled-device-lacks-signal",
		"The device %s has no signal %q, and is pooled with %s, which has. It would drop out of the result. Select only " +
			"devices that have the signal, or name it by its full path."}
	NoPointInRange = plain("no-point-in-range",
		"There is no point in the time range. Widen it, choose Latest, or turn on Start from last value.")
	Downsampled = plain("downsampled",
		"Series with more points than the panel has pixels are downsampled to real points: the lowest and highest "+
			"of each pixel, or the changes of state. Mean, Total and Count cover all points. Median and the like stay "+
			"empty: for those, set Read to Aggregate.")
	AgeWithHeldValues = plain("age-with-held-values",
		"Age is about a series' own last point, so it does not go with While, Split by value or formulas. Give it "+
			"a query of its own.")
	StartsNeedsState = plain("starts-needs-state",
		"Starts counts how often While became true, or a value of Split by value began. Add one of them.")
	NoRunningTotal = Format2{"no-running-total",
		"The values of %s do not add up, so they have no running total. Use one of %s."}
	EpisodeColumnTaken = Format1{"episode-column-taken",
		"A table of episodes has its own column %s. Give the formula another name."}
	EmptyWindow = plain("empty-window",
		"The moving window must be longer than zero.")
	WindowNotMultiple = Format2{"window-not-multiple",
		"The moving window, %s, must be a multiple of the interval, %s. Change one of them."}
	BadRollover = Format1{"bad-rollover",
		"Rollover must be a number above 0, such as 65536, not %q."}
	BadRestartBelow = Format1{"bad-restart-below",
		"Restart below must be a number from 0 to 1, such as 0.9, not %q."}
	BadBetween = Format1{"bad-between",
		"Between points must be previous, linear or next, not %q."}
	BadHoldFor = Format1{"bad-hold-for",
		"In Hold for, %w, or forever."}
	AssumedOutage = Format3{"assumed-outage",
		"%s sent no points, first from %s to %s. The plugin takes that for an outage of a polled signal: its value does not hold, " +
			"and a counter's rise is spread over it. To override that, set Hold for to a length or to forever."}
	AssumedGlitch = Format2{"assumed-glitch",
		"%s made steps that a counter cannot make, first at %s. The plugin takes them for glitches or a new meter, and not for " +
			"consumption. To count them, set Restart below."}
	ThePresent  = plain("the-present", "now")
	BadInterval = Format1{"bad-interval",
		"The interval %w, or range for one value."}
	EmptyInterval = plain("empty-interval",
		"The interval must be longer than zero.")
	OffsetInMonths = plain("offset-in-months",
		"An offset in months needs an interval in months or years.")
	InField = Format2{"in-field",
		"In %s, %w."}
	NegativeLength = Format1{"negative-length",
		"%s cannot be negative. Leave it empty for no limit."}
	BadPer = plain("bad-per",
		"Per must be a fixed length of up to a year, such as 1s, 1m, 1h or 1d.")
	TooManySignals = Format1{"too-many-signals",
		"The query names more than %d signals, which is the limit. Split it into several."}
	CombineNeedsCommonTimes = plain("combine-needs-common-times",
		"Devices have their points at different times, so Combine needs Aggregate, Latest or Sampled. Choose one "+
			"of them under Read.")
	WindowNeedsBuckets = plain("window-needs-buckets",
		"A moving window needs buckets. Set Read to Aggregate, or remove the window.")
	RunningTotalNeedsBuckets = plain("running-total-needs-buckets",
		"A running total needs buckets. Set Read to Aggregate, or remove the running total.")
	RunningTotalOfWindows = plain("running-total-of-windows",
		"A running total of moving windows would count each point several times. Remove one of the two.")
	EpisodesNeedState = plain("episodes-need-state",
		"An episode is a stretch in which While is true, or a signal keeps its value. Add a While condition, or "+
			"choose Split by value.")
	BadTopCount = Format1{"bad-top-count",
		"The count of Top must be a whole number from 1 up, not %q."}
	UnknownRankFormula = Format2{"unknown-rank-formula",
		"Top and Having cannot judge these formulas by %q. Name one of the formulas, such as %s."}
	LineJumpsBetweenDevices = plain("line-jumps-between-devices",
		"A series holds the points of several devices, so its line jumps between them. Split by more tags, or set "+
			"Read to Aggregate to combine the devices.")
	DashboardFilterIgnored = Format1{"dashboard-filter-ignored",
		"The dashboard's filter on %q is ignored: this query has no such key."}
	UnknownSignal = Format3{"unknown-signal",
		"There is no signal %q. The signals of %s are: %s."}
	PartnerOnAnyLevel = Format1{"partner-on-any-level",
		"The signal %s matches several series on different levels, so none is a device's partner. Write * for each level."}
	OnePartnerForAll = Format3{"one-partner-for-all",
		"%s matches only %s, which applies to every device, also to %s."}
	DevicesLackPartner = Format2{"devices-lack-partner",
		"There is no %s for %s, so it has no value there."}
	SeveralPartnersOfDevice = Format4{"several-partners-of-device",
		"The signal %s is both %s and %s for the device %s. Formulas and episodes take one: select one series of each device."}
	SeveralPartnersInTable = Format3{"several-partners-in-table",
		"The signal %s is on several devices for %s, which differ in %s. Partners must agree in the tags that both have."}
	ColumnOfSeveralSignals = Format3{"column-of-several-signals",
		"%s could be that of several signals of %s. Pick one signal with a filter on %s, or write a signal's name."}
	UnknownPartnerTable = Format2{"unknown-partner-table",
		"There is no signal %q. Before its dot stands the name of another table in the database. %s"}
	ConstantIsNoNumber = Format2{"constant-is-no-number",
		"%s is no number for %s, so it has no value there."}
	ConstantDiffersInPool = Format1{"constant-differs-in-pool",
		"%s differs between devices that are pooled. Use Combine devices, which works out each device first."}
	SignalTagIsNoTag = Format2{"signal-tag-is-no-tag",
		"%s is no tag, so it cannot hold the names of signals. The tags are: %s."}
	SignalNeedsField = Format2{"signal-needs-field",
		"Several fields are selected, so %s could be any of them. Write it with its field, as in %[1]s.%s."}
	AttributeOfColumn = Format1{"attribute-of-column",
		"attribute() is for the tree model. In a table, write the name of the tag or attribute alone: %s."}
	UnknownSharedSignal = Format2{"unknown-shared-signal",
		"There is no signal %q, and no device %s. Check the path."}
	QueryNeedsDatabase = plain("query-needs-database",
		"The query names no database. Pick one, or set a default in the data source's settings.")
	CannotSplitByColumn = Format1{"cannot-split-by-column",
		"The column %s cannot split series: it is not a tag or an attribute. Take it out of Split by."}
	NoSeriesMatches = Format1{"no-series-matches",
		"No series matches %s."}
	MarkInName = Format1{"mark-in-name",
		"The mark %s counts as part of a name here. If it should part two names, write a plain dot or comma."}
	UnknownFilterKey = Format1{"unknown-filter-key",
		"The filter's key %q is unknown. Use device, measurement, or a tag or measurement of the selected series. " +
			"For another signal of the device, such as its state, use While."}
	CombineLeavesOutText = Format1{"combine-leaves-out-text",
		"Combine needs numbers or booleans, so it leaves out %s."}
	TooManySplitValues = Format1{"too-many-split-values",
		"The signal in Split by value has more than %d different values, which is the limit. Choose a signal that " +
			"holds a state or an id, or narrow the time range."}
	PointsOutOfOrder = plain("points-out-of-order",
		"IoTDB sent a device's points out of order, so held values cannot be calculated. Please report this, with "+
			"the server's version.")
)
