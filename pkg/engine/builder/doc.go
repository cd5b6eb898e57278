// Package builder answers the queries of the builder. It leads each through the packages below it:
//
//	query → plan → resolve → source → timeline → aggregate → series → frames
package builder
