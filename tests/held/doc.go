// Package held tests held values and calculations against real servers.
package held
