// Package host starts a backend plugin's binary as Grafana does, and speaks Grafana's gRPC protocol to it.
//
// The workbench, the tests and the benchmark all reach the plugin through it. It imports nothing from the
// plugin, so it can be no kinder to this plugin than to any other.
package host
