// Package wfdb reads and writes PhysioNet's WFDB records and annotation files,
// as header(5), signal(5) and annot(5) of the WFDB Applications Guide define them.
//
// Where the guide is silent or files stray from it:
//   - A record's time base is its frame rate, as in annotation files. Only when
//     that is too coarse to place a beat is it the rate of the fastest signal.
//   - A checksum of 0 counts as absent, since many writers leave it so.
//   - A file name in a header never leads above the header's folder.
//   - A signal file that is too short gives the samples that it holds.
package wfdb
