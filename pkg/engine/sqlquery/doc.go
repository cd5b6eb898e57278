// Package sqlquery runs SQL that a user wrote, and turns its result into series or a table.
package sqlquery
