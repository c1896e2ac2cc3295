package signal

// FromSamples returns a record held in memory, with one lead in mV for each
// name. The record keeps the slices and does not copy them.
func FromSamples(rate float64, names []string, leads ...[]float64) *Record {
	record := &Record{Rate: rate, Source: memorySource(leads)}
	for i, samples := range leads {
		lead := Lead{Units: Millivolts, Rate: rate, Samples: int64(len(samples))}
		if i < len(names) {
			lead.Name = names[i]
		}
		record.Leads = append(record.Leads, lead)
		record.Length = max(record.Length, lead.Samples)
	}
	return record
}

type memorySource [][]float64

func (m memorySource) ReadSamples(lead int, start int64, dst []float64) error {
	copy(dst, m[lead][start:])
	return nil
}

func (memorySource) Close() error { return nil }
