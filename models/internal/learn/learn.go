// Package learn holds the steps that every learner takes: checking what it was
// given, and sharing out its progress.
package learn

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"reflect"

	"ecgdesk/models"
)

// Check is the start of every Fit. No number among the exported fields of
// settings may be negative, infinite or NaN; narrower bounds are the learner's own.
func Check[Settings any](ctx context.Context, settings Settings, data models.Dataset) error {
	all := reflect.ValueOf(settings)
	for field, value := range all.Fields() {
		if field.IsExported() && !inRange(value) {
			return fmt.Errorf("the setting %s of %s cannot be %v", field.Name, all.Type(), value)
		}
	}
	return cmp.Or(data.Check(), ctx.Err())
}

func inRange(value reflect.Value) bool {
	switch {
	case value.Type() == reflect.TypeFor[models.Scaling]() && value.Int() > int64(models.ScaleNone):
		return false
	case value.CanInt():
		return value.Int() >= 0
	case value.CanFloat():
		return value.Float() >= 0 && value.Float() <= math.MaxFloat64
	case value.Kind() == reflect.Slice:
		for i := range value.Len() {
			if !inRange(value.Index(i)) {
				return false
			}
		}
	}
	return true
}

// CheckColumns returns the error of a model that is made for another length of row.
func CheckColumns(own, given int) error {
	if own != given {
		return fmt.Errorf("it is made for %d features instead of %d", own, given)
	}
	return nil
}

// Part returns the context of a step that takes a fit's progress from one share to another.
func Part(ctx context.Context, from, to float64) context.Context {
	report := models.ProgressOf(ctx)
	return models.WithProgress(ctx, func(done float64) { report(from + done*(to-from)) })
}
