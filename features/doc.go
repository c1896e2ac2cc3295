// Package features turns ECG into rows of numbers, which the learners of package
// [ecgdesk/models] take. It holds no code itself; each way of doing so has a
// package below it.
//
//   - [ecgdesk/features/dwt]: a beat's wavelet coefficients.
//   - [ecgdesk/features/hermite]: a beat as a sum of Hermite functions.
//   - [ecgdesk/features/shape]: a beat's widths, heights and intervals.
//   - [ecgdesk/features/twelvelead]: the measurements of a resting ECG.
//   - [ecgdesk/features/pca]: the principal components of any rows.
//
// Choosing among columns needs their classes, and so is in [ecgdesk/models/reduce].
package features
