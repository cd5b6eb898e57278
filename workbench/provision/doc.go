// Package provision reads a Grafana provisioning folder: its data sources, dashboards and alert rules,
// with environment variables put in where Grafana puts them.
package provision
