// Package text reads delimited text: recordings with [Open], labels with
// [ReadLabels], and any other table with [ReadTable].
//
// All three take UTF-8, UTF-16 and Windows-1252; commas, semicolons, tabs, bars
// or spaces between cells; decimal commas; and titles, comments and empty rows.
// The layout is worked out from the start of the file. What that leaves open is
// asked for with an [UnclearError], and never guessed.
package text
