package sqltext

// Dialect names one set of lexical rules.
type Dialect int

// The dialects.
const (
	// Tree is the tree model of 1.x and 2.x.
	Tree Dialect = iota
	// Table is the table model of 2.x.
	Table
	// Tree013 has backticks, which every keyword needs as a node, and backslash escapes in strings.
	Tree013
	// Tree012 has no backticks and no **, and cannot hold every string.
	Tree012
)
