// Package twelvelead measures a resting ECG: median beats, intervals, axes, and
// the 279 columns of the UCI Arrhythmia table (Güvenir, Acar, Demiröz and Çekin,
// Computers in Cardiology 24, 1997), followed by some of our own.
//
// [Measure] reads ten seconds, completes the limb leads, finds the beats and
// their waves, and takes the median of the beats of the usual shape. Baseline
// drift is removed by joining their PR segments, which leaves the ST segment as it
// is. Every interval, axis and height is then read from the median beats between
// one set of [Bounds], which a reader may correct.
//
// What cannot be measured is NaN. In [ECG.Row], as in the table, a wave that is
// absent has a width and height of zero.
//
// The table's program is not published. Where its description is silent:
//
//   - Heights count from the level just before the QRS. A deflection of the QRS
//     counts from 0.04 mV and 8 ms, the smallest in the table. A QS is a Q.
//   - The intrinsic deflection is the time from the QRS's onset to its last R peak.
//   - "T interval" and "P interval" are the durations of those waves.
//   - An axis is that of a wave's area in the limb leads. The J axis is missing
//     when the J point lies within 0.05 mV of the baseline.
//   - A wave is ragged when a notch parts two peaks of it, and diphasic when it has
//     a lobe of each sign. A diphasic R is a QRS with an R'.
package twelvelead
