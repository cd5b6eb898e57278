// Package rig is what tests through the built binary share: the real servers, ways to load them that do not
// use the plugin's client, a data source to send Grafana's requests to, and views of the frames that come back.
//
// `npm run servers` starts the servers. Every test writes under its own Prefix or TableName, so tests and
// packages can run side by side.
package rig
