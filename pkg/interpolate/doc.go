// Package interpolate puts macros, dashboard variables and ad hoc filters into a query's text. Each value is quoted
// as its position needs, so that it cannot change the structure of the statement.
//
// Take a variable m with the values temp and flow, and this statement:
//
//	select avg($m) from root.plant.pump1 where $__timeFilter and ${more:raw}
//
// Scope.expand takes it through six steps:
//
//  1. plainMarks turns full-width marks such as ， into the plain ones.
//  2. pasteRaw puts in the variables that are raw text, here ${more:raw}. From then on they count as typed.
//  3. scan cuts the text into atoms. An atom is a token, and $m and $__timeFilter are one each.
//  4. groupPieces turns the atoms into pieces. A piece is finished text, such as the expanded $__timeFilter, or a
//     slot: a path, name or value that still has variables. A slot knows its place, which decides how it is quoted.
//     Here $m stands where a name does. Pieces that repeat together, such as avg($m), make a group.
//  5. write fills in each group once for each combination of its values: avg(temp), avg(flow).
//  6. replaceEmptyLists repairs what a variable without values has left, such as x IN ().
//
// Each step records where its text came from, so that Text.Locate can lead an error back to the typed text. Paths
// and plain fields skip these steps: they are cut into a template, which is filled in for each combination.
package interpolate
