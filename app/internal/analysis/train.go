package analysis

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"ecgdesk/app/internal/method"
	"ecgdesk/app/internal/recording"
	"ecgdesk/models"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
)

// Lesson is one labelled record to learn from.
type Lesson struct {
	Item    models.TrainingItem
	Example method.Example
}

// NewLesson pairs a record with its true labels. The record must stay open
// until training ends.
func NewLesson(record *signal.Record, marks []signal.Annotation, lead string) (Lesson, error) {
	input, err := NewInput(record, lead)
	if err != nil {
		return Lesson{}, err
	}
	beats := usableBeats(record, marks)
	if len(beats) == 0 {
		return Lesson{}, fmt.Errorf("the labels of %s hold no beats to learn from", recording.Title(record))
	}
	input.Beats = signal.Positions(beats)
	input.Unreadable = signal.UnreadableSpans(marks, record.Length)
	input.Flutter = signal.FlutterSpans(marks, record.Length)
	example := method.Example{Input: input, Classes: make([]signal.Class, len(beats)), Marks: marks}
	for i, beat := range beats {
		example.Classes[i] = beat.Class
	}
	checksum, err := recording.Checksum(record)
	return Lesson{models.TrainingItem{Name: record.Name, Checksum: checksum}, example}, err
}

// Train fits a method to the lessons. The model's File is ready to be written.
func Train(ctx context.Context, chosen method.Method, lessons []Lesson, progress chunk.Progress) (*Model, error) {
	file := models.File{Method: chosen.Name, Parameters: chosen.Parameters, Classes: classLetters()}
	var examples []method.Example
	seen := map[signal.Class]bool{}
	for _, lesson := range lessons {
		file.Training = append(file.Training, lesson.Item)
		examples = append(examples, lesson.Example)
		for _, class := range lesson.Example.Classes {
			seen[class] = true
		}
	}
	if len(seen) < 2 {
		return nil, errors.New("training takes beats of at least two classes; add records that have others")
	}
	labeller, err := chosen.Train(ctx, examples, progress)
	if err != nil {
		return nil, err
	}
	if file.Learned, err = json.Marshal(labeller); err != nil {
		return nil, fmt.Errorf("the trained model cannot be stored: %w", err)
	}
	// The model runs as it will once stored, with any rounding that this brings.
	if labeller, err = chosen.Decode(file.Learned); err != nil {
		return nil, fmt.Errorf("the trained model cannot be used: %w", err)
	}
	return &Model{Name: chosen.Name, Method: chosen, File: file, Labeller: labeller}, nil
}
