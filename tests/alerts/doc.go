// Package alerts sends queries as Grafana's alert scheduler does, and reads the
// answers as a rule would: one labelled number for each instance.
package alerts
