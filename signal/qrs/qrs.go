package qrs

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/qrs/internal/multilead"
	"ecgdesk/signal/qrs/internal/pantompkins"
	"ecgdesk/signal/qrs/internal/trace"
)

// LowestRate is the slowest sampling, in Hz, at which beats can be found.
const LowestRate = 50

const highestRate = 1e6

// PanTompkins finds the beats of one lead by the method of Pan and Tompkins
// (IEEE Trans Biomed Eng 32(3), 1985). It reports invalid and flat stretches
// as unreadable, but knows neither noise nor flutter.
func PanTompkins(ctx context.Context, record *signal.Record, lead int, progress chunk.Progress) (Detection, error) {
	if err := checkLead(record, lead); err != nil {
		return Detection{}, err
	}
	found, err := pantompkins.Detect(ctx, record, lead, progress)
	if err != nil {
		return Detection{}, err
	}
	return detection(record, found), nil
}

// MultiLead finds the beats that the leads show together, and weighs each lead
// by its quality from moment to moment. Marks lie on the record's default lead
// if that is among them. Leads sampled too slowly are left out.
//
// A stretch without beats is a pause only if it lies in neither kind of span.
func MultiLead(ctx context.Context, record *signal.Record, leads []int, progress chunk.Progress) (Detection, error) {
	leads, err := usableLeads(record, leads)
	if err != nil {
		return Detection{}, err
	}
	model, err := multilead.BuiltIn()
	if err != nil {
		return Detection{}, err
	}
	found, err := multilead.Detect(ctx, record, leads, model, progress)
	if err != nil {
		return Detection{}, err
	}
	return detection(record, found), nil
}

// usableLeads puts the default lead first.
func usableLeads(record *signal.Record, leads []int) ([]int, error) {
	var usable []int
	reason := errors.New("there is no ECG lead to find beats on; choose a lead")
	preferred, _ := record.DefaultLead()
	for _, lead := range leads {
		switch err := checkLead(record, lead); {
		case err != nil && (lead < 0 || lead >= len(record.Leads)):
			return nil, err
		case err != nil:
			reason = err
		case lead == preferred:
			usable = slices.Insert(usable, 0, lead)
		default:
			usable = append(usable, lead)
		}
	}
	if len(usable) == 0 {
		return nil, reason
	}
	return usable, nil
}

func checkLead(record *signal.Record, lead int) error {
	// An empty read fails for the same reasons as any other.
	if err := record.Read(lead, 0, nil); err != nil {
		return err
	}
	if rate := record.Leads[lead].Rate; !(rate >= LowestRate && rate <= highestRate && record.Rate > 0) {
		return fmt.Errorf("%s is sampled at %g Hz, and finding beats takes %d Hz to 1 MHz; check the recording's rate, or choose another lead",
			record.LeadName(lead), rate, LowestRate)
	}
	return nil
}

func detection(record *signal.Record, found trace.Found) Detection {
	return Detection{
		Beats:      found.BeatsIn(record),
		Unreadable: found.SpansIn(record, found.Unreadable),
		Flutter:    found.SpansIn(record, found.Flutter),
	}
}
