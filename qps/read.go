package qps

import (
	"errors"
	"fmt"
	"io"
	"os"
)

// Read reads a problem, within the default [Limits]. It reads r to its end.
// An error gives the line and the cause.
func Read(r io.Reader) (*Model, error) { return Limits{}.Read(r) }

// ReadFile is [Read] for the file at path. Its errors start with the path.
func ReadFile(path string) (*Model, error) { return Limits{}.ReadFile(path) }

// ReadFile is the function [ReadFile] within the limits l.
func (l Limits) ReadFile(path string) (*Model, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	model, err := l.Read(file)
	var pathError *os.PathError
	if err != nil && !errors.As(err, &pathError) {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return model, err
}

// Read is the function [Read] within the limits l.
func (l Limits) Read(r io.Reader) (*Model, error) {
	if r == nil {
		return nil, errors.New("the reader is nil")
	}
	l, err := l.withDefaults()
	if err != nil {
		return nil, err
	}
	text, err := openText(r, l)
	if err != nil {
		return nil, err
	}
	accepted, err := readText(text, l)
	if err != nil {
		return nil, err
	}
	return accepted.assemble(), nil
}
