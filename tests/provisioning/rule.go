package provisioning

import (
	"slices"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend/gtime"
)

// ExpressionUID stands in a data source's place in a rule's expressions.
const ExpressionUID = "__expr__"

// schedulerTick is what a group's interval must be a multiple of.
const schedulerTick = 10 * time.Second

// Group is an entry of `groups`: alert rules that are evaluated together.
type Group struct {
	OrgID    int    `yaml:"orgId"`
	Name     string `yaml:"name"`
	Folder   string `yaml:"folder"`
	Interval string `yaml:"interval"`
	Rules    []Rule `yaml:"rules"`
}

// Rule is an alert rule.
type Rule struct {
	UID          string            `yaml:"uid"`
	Title        string            `yaml:"title"`
	Condition    string            `yaml:"condition"`
	Data         []RuleQuery       `yaml:"data"`
	DashboardUID string            `yaml:"dashboardUid"`
	PanelID      int               `yaml:"panelId"`
	NoDataState  string            `yaml:"noDataState"`
	ExecErrState string            `yaml:"execErrState"`
	For          string            `yaml:"for"`
	Annotations  map[string]string `yaml:"annotations"`
	Labels       map[string]string `yaml:"labels"`
	IsPaused     bool              `yaml:"isPaused"`
}

// RuleQuery is one of a rule's queries or expressions. Its range is in seconds before the evaluation.
type RuleQuery struct {
	RefID             string `yaml:"refId"`
	QueryType         string `yaml:"queryType"`
	DataSourceUID     string `yaml:"datasourceUid"`
	RelativeTimeRange struct {
		From int64 `yaml:"from"`
		To   int64 `yaml:"to"`
	} `yaml:"relativeTimeRange"`
	Model map[string]any `yaml:"model"`
}

func (g Group) check(p *problems) {
	p.unless(g.Name != "" && g.Folder != "", "a group needs a name and a folder")
	interval, err := gtime.ParseDuration(g.Interval)
	p.unless(err == nil && interval > 0 && interval%schedulerTick == 0, "%s: the interval must be a multiple of %s", g.Name, schedulerTick)
	for _, rule := range g.Rules {
		rule.check(p)
	}
}

func (r Rule) check(p *problems) {
	p.unless(r.Title != "" && validUID.MatchString(r.UID), "a rule needs a title and a valid uid")
	_, err := gtime.ParseDuration(r.For)
	p.unless(err == nil, "%s: `for` must be a duration", r.UID)
	p.unless(slices.Contains([]string{"", "NoData", "Alerting", "OK", "KeepLast"}, r.NoDataState), "%s: unknown noDataState", r.UID)
	p.unless(slices.Contains([]string{"", "Error", "Alerting", "OK", "KeepLast"}, r.ExecErrState), "%s: unknown execErrState", r.UID)
	var refIDs []string
	for _, q := range r.Data {
		p.unless(q.RefID != "" && !slices.Contains(refIDs, q.RefID), "%s: each query needs a refId of its own", r.UID)
		p.unless(q.DataSourceUID != "" && q.Model != nil, "%s %s: needs a datasourceUid and a model", r.UID, q.RefID)
		if q.DataSourceUID != ExpressionUID {
			p.unless(q.RelativeTimeRange.From > q.RelativeTimeRange.To, "%s %s: the range is empty", r.UID, q.RefID)
		}
		refIDs = append(refIDs, q.RefID)
	}
	p.unless(slices.Contains(refIDs, r.Condition), "%s: the condition is none of its queries", r.UID)
}
