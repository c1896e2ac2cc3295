// Package edf reads and writes EDF, EDF+ and their 24-bit forms BDF and BDF+
// (Kemp and Olivan, Clinical Neurophysiology 114, 2003).
//
// Where the specification is silent:
//   - A record's time base is the rate of its fastest ECG lead.
//   - The gaps of a discontinuous file read as invalid samples.
//   - An annotation whose text is a WFDB symbol and that has no duration is
//     that kind of mark. Any other is a note.
//   - EDF cannot mark a sample as invalid, so the writer gives such samples the
//     digital minimum and says so in the signal's transducer field.
//   - The last data record is filled up with each lead's last value, and the
//     annotation "Recording ends" marks the true end. In files from this
//     package, the reader takes both conventions back.
package edf
