package messages

// The builder's formulas.
var (
	TextComparedWithNumber = plain("text-compared-with-number",
		"This compares text with a number. Put text in quotes, and numbers without.")
	MixedResultsOfIf = plain("mixed-results-of-if",
		"The two results of if must both be text, or both be numbers.")
	TextInPlaceOfNumber = plain("text-in-place-of-number",
		"This is text, where a number belongs. Compare it instead, as in state = 'run'.")
	UnknownFormulaVariable = Format1{"unknown-formula-variable",
		"No dashboard variable gave a value for %s. Check its name."}
	UnclosedFormulaQuote = Format1{"unclosed-formula-quote",
		"This %c is never closed."}
	WrongFormulaQuote = Format1{"wrong-formula-quote",
		"%c is not a quote here. Write text in ' and odd names in `."}
	NoPowerOperator = plain("no-power-operator",
		"There is no ^. Write pow(x, n).")
	NoLogicalSymbol = Format1{"no-logical-symbol",
		"There is no %c. Write and, or and not as words."}
	StrayCharacter = Format1{"stray-character",
		"%q has no meaning here. Put a name that holds it in backticks."}
	FormulaTooLong = Format1{"formula-too-long",
		"An expression may have %d characters. Split it into several formulas."}
	FormulaEndsEarly = Format1{"formula-ends-early",
		"The expression ends where %s belongs."}
	UnexpectedToken = Format2{"unexpected-token",
		"%q stands where %s belongs."}
	ChainedComparison = plain("chained-comparison",
		"Comparisons cannot be chained. Write a < b and b < c.")
	FormulaTooDeep = Format1{"formula-too-deep",
		"An expression may be nested %d levels deep. Split it into several formulas."}
	NumberTooLarge = plain("number-too-large",
		"This number is too large.")
	UnknownFunction = Format2{"unknown-function",
		"There is no function %s. There are %s, and the aggregates."}
	WrongArgumentCount = Format2{"wrong-argument-count",
		"%s has the wrong number of arguments. Write %s."}
	inFormula = Format3{"in-formula",
		"In the formula %q, at character %d: %w"}
	TooManyFormulas = Format1{"too-many-formulas",
		"A query may have %d formulas. Split it into several."}
	DuplicateFormula = Format1{"duplicate-formula",
		"Two formulas are named %q. Give each a name of its own."}
	NoAggregateInFormulas = plain("no-aggregate-in-formulas",
		"With Aggregate and Episodes, some formula must call an aggregate, as in avg(temp).")
	AggregateNeedsBuckets = Format1{"aggregate-needs-buckets",
		"%s is an aggregate. Set Read to Aggregate or Episodes to use it."}
	SignalOutsideAggregate = Format1{"signal-outside-aggregate",
		"%s is not an earlier formula. With Aggregate and Episodes, a signal stands inside an aggregate, as in " +
			"avg(%[1]s)."}
	RiseOfProduct = Format1{"rise-of-product",
		"A product or a quotient of two signals is no counter: it jumps whenever the second one changes. To multiply " +
			"each rise by a price or a factor, write %s(counter, weight)."}
	AggregateInCondition = Format1{"aggregate-in-condition",
		"%s is an aggregate, and While and Split by value take held values. Use Having to judge an aggregate."}
	ConditionIsText = plain("condition-is-text",
		"This gives a text, and While needs true or false. Compare it, as in state = 'run'.")
	FleetNeedsBuckets = Format1{"fleet-needs-buckets",
		"%s compares the devices bucket by bucket. Set Read to Aggregate to use it."}
	NeedsSignalName = Format1{"needs-signal-name",
		"This function takes the name of a signal. Write %s."}
	RolloverWithConstant = Format2{"rollover-with-constant",
		"%s wraps, and a constant would move that point for each device. Put the constant outside, as in %s(%[1]s) * factor."}
	NestedAggregate = plain("nested-aggregate",
		"An aggregate cannot stand inside another one.")
	AggregateArgumentCount = Format1{"aggregate-argument-count",
		"%s has the wrong number of arguments. Write %[1]s(x). For the smaller or larger of two values, use least " +
			"or greatest."}
)
