package frames

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"hash/fnv"
	"slices"
	"strconv"
	"strings"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

var (
	severityNames = []string{"level", "severity"}
	bodyNames     = []string{"body", "message", "msg", "line"}
)

// Logs turns series with times into Grafana's log lines: one line for each
// device and time. A value named level or severity colours the line. One named
// body, message, msg or line is its text, and the others become labels.
// Without such a name, all values make up the text.
func (c Clock) Logs(ctx context.Context, budget Budget, series []Series, paging Paging) ([]*Frame, error) {
	rows, err := join(ctx, series, paging, budget.ReserveEmptyCells)
	if err == nil {
		err = CheckText(rows.leastTextOfLines())
	}
	if err != nil {
		return nil, err
	}
	frame := Typed(data.FrameTypeLogLines)
	frame.Meta.TypeVersion = data.FrameTypeVersion{0, 0}
	frame.Meta.PreferredVisualization = data.VisTypeLogs
	frame.AddNotices(rows.notices...)

	var times []int64
	var bodies, severities, ids, labels []string
	uses, size := map[string]int{}, int64(0)
	for row, t := range rows.times {
		line, ok := rows.line(row)
		if !ok {
			continue
		}
		encoded, _ := json.Marshal(line.labels) // A map of strings always encodes.
		hash := fnv.New64a()
		_, _ = hash.Write(append(encoded, line.body...))
		id := fmt.Sprintf("%d_%x", t, hash.Sum64())
		uses[id]++
		size += int64(len(line.body) + len(id) + len(encoded))
		if err := cmp.Or(ctx.Err(), CheckText(size)); err != nil {
			return nil, err
		}
		times, bodies, severities = append(times, t), append(bodies, line.body), append(severities, line.severity)
		ids, labels = append(ids, id+"_"+strconv.Itoa(uses[id])), append(labels, string(encoded))
	}
	if len(times) == 0 {
		return []*Frame{frame}, nil
	}
	text := func(name string, values []string) Field {
		return Field{Name: name, Values: column.Column{Type: column.Text, Strings: values}, JSON: name == "labels"}
	}
	frame.Fields = []Field{c.TimeField("timestamp", times), text("body", bodies)}
	if slices.ContainsFunc(severities, func(severity string) bool { return severity != "" }) {
		frame.Fields = append(frame.Fields, text("severity", severities))
	}
	frame.Fields = append(frame.Fields, text("id", ids), text("labels", labels))
	return []*Frame{frame}, nil
}

// leastTextOfLines returns the bytes that the lines take for their devices and ids alone. Lines are slow to make.
func (j *joined) leastTextOfLines() (bytes int64) {
	const hashDigits = 16
	sizes := make([]int, len(j.devices))
	for i, device := range j.devices {
		sizes[i] = len(toJSON(device.deviceLabels())) + hashDigits
	}
	for row, device := range j.device {
		if slices.ContainsFunc(j.columns, func(one joinedColumn) bool { return !one.values.IsNull(row) }) {
			bytes += int64(sizes[device])
		}
	}
	return bytes
}

type logLine struct {
	body, severity string
	labels         data.Labels
}

// line reads one row, unless all of its values are null.
func (j *joined) line(row int) (logLine, bool) {
	line := logLine{labels: j.devices[j.device[row]].deviceLabels()}
	var names, texts []string
	for _, one := range j.columns {
		if !one.values.IsNull(row) {
			names, texts = append(names, one.name), append(texts, one.values.Text(row))
		}
	}
	find := func(wanted []string) int {
		return slices.IndexFunc(names, func(name string) bool { return slices.Contains(wanted, strings.ToLower(name)) })
	}
	if i := find(severityNames); i >= 0 && len(names) > 1 {
		line.severity = texts[i]
		names, texts = slices.Delete(names, i, i+1), slices.Delete(texts, i, i+1)
	}
	switch body := find(bodyNames); {
	case body >= 0:
		for i, name := range names {
			if _, taken := line.labels[name]; i != body && !taken {
				line.labels[name] = texts[i]
			}
		}
		line.body = texts[body]
	case len(names) == 1:
		if _, taken := line.labels[MeasurementLabel]; !taken && len(j.columns) > 1 {
			line.labels[MeasurementLabel] = names[0]
		}
		line.body = texts[0]
	default:
		for i, name := range names {
			if strings.ContainsAny(texts[i], " =\"\n") || texts[i] == "" {
				texts[i] = strconv.Quote(texts[i])
			}
			texts[i] = name + "=" + texts[i]
		}
		line.body = strings.Join(texts, " ")
	}
	return line, len(names) > 0
}
