// Package frozen keeps the promise that what users have stored always opens.
// Each file in testdata holds settings and queries as one release stored them,
// with their right answers. Never edit one: a new format gets a new file.
package frozen
