package models

import (
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
)

const (
	fileFormat  = "ecgdesk-model"
	fileVersion = 1
	// maxFileBytes bounds the unpacked size, far above any real model.
	maxFileBytes = 512 << 20
)

// File is a trained model as it is stored: gzip-compressed JSON that states
// its format version.
type File struct {
	// Method names the features and learner, and so how to read Learned.
	Method string `json:"method"`
	// Parameters are the method's settings, for people to read.
	Parameters map[string]string `json:"parameters"`
	Classes    []string          `json:"classes"`
	// Training lists what the model learned from.
	Training []TrainingItem `json:"training"`
	// Learned holds the learned parameters, such as a [Classifier] as JSON.
	Learned json.RawMessage `json:"learned"`
}

// TrainingItem is one record or table that a model learned from.
type TrainingItem struct {
	Name string `json:"name"`
	// Checksum identifies the content, whatever the file is called.
	Checksum string `json:"checksum"`
}

type envelope struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	File
}

// TrainedOn reports whether the model learned from content with this checksum.
func (f File) TrainedOn(checksum string) bool {
	return slices.ContainsFunc(f.Training, func(item TrainingItem) bool { return item.Checksum == checksum })
}

// Write stores the model. The same model always gives the same bytes.
func (f File) Write(w io.Writer) error {
	packed := gzip.NewWriter(w)
	if err := json.NewEncoder(packed).Encode(envelope{fileFormat, fileVersion, f}); err != nil {
		return err
	}
	return packed.Close()
}

var errNotModel = errors.New("not an ECG Desk model file")

// ReadFile reads what [File.Write] stored.
func ReadFile(r io.Reader) (File, error) {
	packed, err := gzip.NewReader(r)
	if err != nil {
		return File{}, errNotModel
	}
	text, err := io.ReadAll(io.LimitReader(packed, maxFileBytes+1))
	if err != nil {
		return File{}, errors.New("the model file is cut short or damaged")
	}
	if len(text) > maxFileBytes {
		return File{}, fmt.Errorf("the model file unpacks to more than the limit of %d MB", maxFileBytes>>20)
	}
	var stored envelope
	// A later version may not fit this struct, so its number is judged first.
	err = json.Unmarshal(text, &stored)
	switch {
	case stored.Format != fileFormat:
		return File{}, errNotModel
	case stored.Version > fileVersion:
		return File{}, fmt.Errorf("the model file has format version %d, which needs a newer ECG Desk", stored.Version)
	case err != nil || stored.Version < 1:
		return File{}, errors.New("the model file is damaged")
	}
	return stored.File, nil
}

// Decode reads a classifier's JSON into a new Model of its learner's package,
// and returns an error unless that passes its Check.
func Decode(text []byte, into Classifier, columns, classes int) error {
	var err error
	// Going by way of json.Unmarshal would scan a large model twice more.
	if own, has := into.(json.Unmarshaler); has {
		err = own.UnmarshalJSON(text)
	} else {
		err = json.Unmarshal(text, into)
	}
	if err != nil {
		return errors.New("its classifier cannot be read")
	}
	return into.Check(columns, classes)
}
