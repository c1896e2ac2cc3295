// Package waves finds the onset, peak and end of the P wave, QRS complex and T
// wave of each beat, in every lead.
//
// The leads are read at 250 Hz, and each is weighed, beat by beat, by its
// signal-to-noise ratio. No threshold is in millivolts, so gain and polarity do
// not matter. Each wave is first bounded on all leads together. Each lead's
// boundaries then move towards its own, as far as its wave stands out from its
// noise. Boundaries are medians over up to nine neighbouring beats of one QRS
// shape, so they are steady, and do not suit the study of beat-to-beat change.
//
// The QRS is the stretch in which the sum over leads of √(slope² + bend²) stays,
// on balance, above about 5% of its height. A pacing spike is left out of it.
//
// The T wave ends where the area between the last 96 ms and the present level is
// greatest (after Zhang et al., IEEE Trans Biomed Eng 53(12), 2006), with a
// preference for a usual QT interval that tells T from U and P.
//
// A P wave is a bump in the 480 ms before a QRS that recurs in the neighbouring
// beats, which fibrillation waves do not. The more irregular the rhythm, the more
// closely it must recur. P waves that no QRS follows are not found, and flutter
// waves at a fixed conduction ratio can pass for P.
//
// The constants were chosen on half of 100 records of the Lobachevsky University
// Database; docs/twelve-lead.md gives the errors on the other half.
package waves
