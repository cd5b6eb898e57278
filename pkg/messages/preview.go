package messages

// Why a builder query cannot be written in SQL, or how its SQL differs.
var (
	SQLAggregateOfText = plain("sql-aggregate-of-text",
		"In SQL, this aggregate fails on text and booleans. Choose only numbers first.")
	SQLReturnsEveryPoint = plain("sql-returns-every-point",
		"It returns every point, however long the range.")
	SQLKeepsServerTable = plain("sql-keeps-server-table",
		"The table gets the server's rows and column names.")
	SQLDropsLimit = plain("sql-drops-limit",
		"Limit and Order are left out.")
	SQLDropsUnits = plain("sql-drops-units",
		"Series lose their units.")
	SQLDropsProperties = plain("sql-drops-properties",
		"The legend cannot show a series' tags, attributes or alias.")
	SQLLacksLastValue = plain("sql-lacks-last-value",
		"Start from last value cannot be written in SQL. Turn it off first.")
	SQLConditionPerDevice = plain("sql-condition-per-device",
		"In SQL, a condition applies to each device only if all have the same measurements, and without a level.")
	SQLFillUnderCondition = plain("sql-fill-under-condition",
		"Under a condition, SQL would fill a device's buckets from the device before it. Turn Fill off first.")
	SQLLacksCalculation = Format1{"sql-lacks-calculation",
		"%s cannot be written in SQL: the plugin calculates it from the points."}
	SQLLacksBucketOption = plain("sql-lacks-bucket-option",
		"This offset, fill or choice of whole buckets cannot be written in SQL. Turn it off first.")
	SQLLacksSteps = plain("sql-lacks-steps",
		"Steps cannot be written in SQL. Turn it off first.")
	SQLFillOfCombined = plain("sql-fill-of-combined",
		"Before IoTDB 1.0, SQL cannot fill the buckets of combined devices. Turn Fill off first.")
	SQLLacksLabelFilter = plain("sql-lacks-label-filter",
		"The tree model's SQL cannot filter series by label. Put the filters into the paths first.")
	SQLWholePathVariable = plain("sql-whole-path-variable",
		"A variable that holds a whole path cannot be used in a SELECT. End the path with its measurement first.")
	SQLNeedsSeveralSelects = plain("sql-needs-several-selects",
		"These paths do not fit into one SELECT. Give each a query of its own first.")
	SQLMixedFilterValue = plain("sql-mixed-filter-value",
		"A filter that mixes a variable with other text cannot be written in SQL. Put it into the condition first.")
)
