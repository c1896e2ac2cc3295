// Package holter draws the findings of a long recording from its labels.
package holter
