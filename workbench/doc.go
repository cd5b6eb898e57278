// The workbench stands in for Grafana: it loads a built data source plugin, reads a provisioning folder,
// and serves a page with the plugin's editors, dashboards and alert rules on localhost.
package main
