// Package qrs finds heartbeats. Both detectors take any rate from 50 Hz, any
// gain and either polarity, work in chunks on all cores, and give the same
// result on any number of them.
//
// [MultiLead] is the one to use. It takes the peaks of the leads' joint QRS
// envelope as candidates, and small trained networks judge each by its shape,
// its likeness to the patient's other beats, and the rhythm around it. It also
// tells pauses from unreadable stretches and from ventricular flutter.
//
// [PanTompkins] follows Pan and Tompkins, "A Real-Time QRS Detection
// Algorithm", IEEE Trans Biomed Eng 32(3), 1985: at 200 Hz, a band-pass filter,
// a derivative, squaring and a 150 ms window; adaptive thresholds on the
// filtered and the integrated signal; a search back after 166% of the mean RR
// interval; and a slope test for T waves. It departs from the paper as follows:
//   - The filters are centred, and marks lie on the lead's main peak.
//   - Levels are learned from the median of ten seconds, and again after four
//     seconds without a beat. One peak counts as at most three times its level.
//   - An irregular rhythm lowers the thresholds by a fifth, not by half, and
//     there is one RR average, not two.
//   - A small steep peak just before a tall slow one is taken for the QRS.
package qrs
