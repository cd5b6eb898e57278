// Package cluster tests the built plugin against three real DataNodes. It is
// slow, and so is behind the build tag cluster: `npm run test:cluster`.
package cluster
