// Package server is the part of Grafana's HTTP API that a data source plugin and the workbench's page use.
//
// It has no logins: a cookie picks the role. That is why it answers only pages of its own on localhost.
package server
