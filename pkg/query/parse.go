package query

import (
	"cmp"
	"encoding/json"
	"strings"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/keyboard"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// defaultPoints stands in for the width of a panel that names none.
const defaultPoints = 1000

// plainPlaceholders leaves the other full-width marks of a legend as the user wants them shown.
var plainPlaceholders = strings.NewReplacer("｛｛", "{{", "｝｝", "}}")

// Context is what a query takes from the data source and the request's headers.
type Context struct {
	Database  string
	Zone      *time.Location
	Purpose   Purpose
	SkipCache bool
	AllowJexl bool
	// PanelType is the id of the panel's plugin, and Note what our frontend adds about the panel.
	PanelType, Note string
}

// Parse validates one query of a request. Only the active editor's fields are read, so
// a mistake that was left in the other editor does no harm.
func Parse(request backend.DataQuery, context Context) (Query, error) {
	s := &stored{}
	if len(request.JSON) > 0 && json.Unmarshal(request.JSON, &s.fields) != nil {
		return Query{}, messages.QueryNotAnObject
	}
	q := Query{
		Database:     context.Database,
		Variables:    s.variables("variables"),
		CustomAll:    s.names("customAll"),
		AdHocFilters: s.literalFilters("adHocFilters"),
		GroupByKeys:  s.names("groupByKeys"),
		AllowJexl:    context.AllowJexl,
		Purpose:      purpose(context.Purpose, cmp.Or(request.QueryType, s.text("queryType"))),
	}
	q.SkipCache = context.SkipCache || (q.Purpose != Panel && q.Purpose != Expression)
	zone, err := q.setPanel(s, context)
	if err != nil {
		return Query{}, err
	}
	if q.Zone, err = LoadZone(s.text("timezone"), zone); err != nil {
		return Query{}, err
	}
	if err := q.setRequest(request); err != nil {
		return Query{}, err
	}

	switch {
	case s.has("sqlType") || s.isList("expression"):
		q.Kind, q.Official = KindOfficial, request.JSON
	case s.text("officialVariable") != "":
		q.Kind, q.OfficialVariable = KindOfficialVariable, s.text("officialVariable")
		q.Purpose, q.SkipCache = Variable, true
	case s.has("lookup"):
		q.Misspelt = s.readWith(q.setLookup)
	default:
		s.adoptSimpleJSON()
		q.Misspelt = s.readWith(q.setStored)
	}
	return q, s.err
}

func purpose(fromHeaders Purpose, queryType string) Purpose {
	switch {
	case fromHeaders == Panel && queryType == "variable":
		return Variable
	case fromHeaders == Panel && queryType == "annotation":
		return Annotation
	}
	return fromHeaders
}

func (q *Query) setRequest(request backend.DataQuery) error {
	q.Range = Range{From: request.TimeRange.From.UnixMilli(), To: request.TimeRange.To.UnixMilli()}
	if q.Range.To < q.Range.From {
		return messages.ReversedRange
	}
	if err := q.Range.Check(); err != nil && request.TimeRange != (backend.TimeRange{}) {
		return err
	}
	if q.MaxDataPoints = min(request.MaxDataPoints, 1<<30); q.MaxDataPoints <= 0 {
		q.MaxDataPoints = defaultPoints
	}
	if q.Interval = request.Interval; q.Interval <= 0 {
		const century = 36525 * 24 * 60 * 60 * 1000
		q.Interval = time.Duration(max(1, min((q.Range.To-q.Range.From)/q.MaxDataPoints, century))) * time.Millisecond
	}
	return nil
}

func (q *Query) setStored(s *stored) {
	q.Model = choice(s, "model", iotdb.Tree, iotdb.Tree, iotdb.Table)
	q.Format = choice(s, "format", TimeSeries, TimeSeries, Table, Logs, Wide)
	q.Database = cmp.Or(s.text("database"), q.Database)
	q.Legend = plainPlaceholders.Replace(s.text("legend"))
	q.Live = s.flag("live")
	q.TimeShift = s.text("timeShift")
	q.KeepTable = s.flag("keepTable")
	q.LogVolume = q.Format == Logs && s.text("queryType") == "logsVolume"
	q.MarksStates = q.Purpose == Annotation && marksStates(s.fields["annotation"])

	editor := "builder"
	if key := s.keyOf("rawSql", "sql"); s.text(key) != "" {
		// Kept as typed, so that the place of a syntax error matches the editor.
		editor, q.SQL = "sql", s.verbatim(key)
	}
	q.Kind = KindSQL
	if choice(s, "editor", editor, "sql", "builder") == "builder" {
		q.Kind, q.SQL, q.Builder = KindBuilder, "", builder(s, q.Format)
		q.NamesOrder = s.text("order") != ""
	}
}

// marksStates reads an annotation's options. The rest of them, and any mistake in them, are the frontend's.
func marksStates(options json.RawMessage) bool {
	var annotation struct{ Kind string }
	return json.Unmarshal(options, &annotation) == nil && annotation.Kind == "states"
}

func builder(s *stored, format Format) Builder {
	order := Ascending
	if format == Logs {
		order = Descending
	}
	b := Builder{
		Series:       s.names("series"),
		Table:        s.text("table"),
		Columns:      s.names("columns"),
		SplitBy:      s.names("splitBy"),
		Read:         choice(s, "read", Auto, Auto, Raw, Aggregate, Latest, Sampled, Episodes),
		Aggregates:   s.names("aggregates"),
		Interval:     s.text("interval"),
		Offset:       s.text("offset"),
		WholeBuckets: s.flag("wholeBuckets"),
		Fill:         choice(s, "fill", FillNone, FillNone, FillPrevious, FillLinear, FillZero),
		FillFor:      s.text("fillFor"),
		Where:        s.text(s.keyOf("expr", "where")),
		Filters:      s.filters("filters"),
		CarryIn:      s.flag("carryIn"),
		NoCarryIn:    s.text("carryIn") != "" && !s.flag("carryIn"),
		RestartBelow: s.text("restartBelow"),
		Limit:        s.whole("limit", cmp.Or(s.text("limit"), "0")),
		Order:        choice(s, "order", order, Ascending, Descending),
	}
	b.setHeldValues(s)
	b.setCalculations(s)
	if len(b.Aggregates) == 0 && b.Read != Episodes {
		b.Aggregates = []string{"avg"}
	}
	for _, levels := range s.names("level") {
		for level := range strings.SplitSeq(keyboard.Plain(levels), ",") {
			b.Level = append(b.Level, s.whole("level", level))
		}
	}
	return b
}
