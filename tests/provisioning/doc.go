// Package provisioning reads Grafana's provisioning files strictly, by their documented formats. Its tests hold
// the project's own files to that, and check the answer to each of their queries against the demo's raw points.
package provisioning
