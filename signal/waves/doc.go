// Package waves finds the onset, peak and end of the P wave, QRS complex and T
// wave of each beat, in every lead.
package waves
