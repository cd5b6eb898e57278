// Package series holds the steps on finished series. They apply in this order:
//
//	fill → running total → formulas → combine → Having → Top
package series
