package rig

import (
	"strconv"
	"strings"
)

// Metric adds up the process's samples of one name whose labels hold all the given texts.
func (d *DataSource) Metric(name string, labels ...string) (sum float64) {
samples:
	for line := range strings.Lines(d.Metrics()) {
		if !strings.HasPrefix(line, name+" ") && !strings.HasPrefix(line, name+"{") {
			continue
		}
		for _, label := range labels {
			if !strings.Contains(line, label) {
				continue samples
			}
		}
		value, _ := strconv.ParseFloat(strings.TrimSpace(line[strings.LastIndex(line, " "):]), 64)
		sum += value
	}
	return sum
}

// Own is one of the plugin's own metrics, for this data source alone.
func (d *DataSource) Own(name string, labels ...string) float64 {
	return d.Metric("grafana_plugin_iotdb_"+name, append(labels, `datasource="`+d.Context.DataSourceInstanceSettings.UID+`"`)...)
}
