// Package alert evaluates an alert rule once, with the requests that Grafana's scheduler sends,
// and gives its instances. It keeps no state, so nothing is ever pending, and it notifies nobody.
package alert
