package iotdb

import (
	"errors"
	"fmt"
	"strings"
)

// IsExecutionFailure reports whether the server accepted a statement, and then failed on it. IoTDB 2.0.1 does so for
// aggregates over some ranges with late points, and for min_by and max_by over more than 1,024 groups.
func IsExecutionFailure(err error) bool {
	const executeStatementError = 301
	failed, ok := errors.AsType[*Error](err)
	// The reason does not matter for this code: if one task fails, the client may only hear that another was aborted.
	return ok && failed.Code == executeStatementError
}

// IsUnknownMeasurement reports whether err is the refusal that Traits.RefusesUnknownMeasurement describes.
func IsUnknownMeasurement(err error) bool {
	failed, ok := errors.AsType[*Error](err)
	if !ok {
		return false
	}
	return strings.Contains(failed.Reason, "Unknown time series") || strings.HasSuffix(failed.Reason, "] does not exist")
}

// IsRefusal reports whether the server found fault with the statement itself.
func IsRefusal(err error) bool { return KindOf(err) == Syntax || KindOf(err) == Rejected }

// ComputedKey writes a key of a table's GROUP BY so that the server does not take it for a tag. Given plain tags and a
// condition on rows, 2.0.1 fails, adds a group of nulls or splits a group wherever the condition empties a block.
func ComputedKey(key string) string {
	return fmt.Sprintf("CASE WHEN %[1]s IS NOT NULL THEN %[1]s END", key)
}
