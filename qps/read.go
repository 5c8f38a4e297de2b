package qps

import (
	"errors"
	"fmt"
	"io"
	"os"
)

// Read reads a problem into dense matrices, within the default [Limits]. It reads r to its end.
// An error gives the line and the cause.
func Read(r io.Reader) (*Model, error) { return Limits{}.Read(r) }

// ReadFile is [Read] for the file at path. Its errors start with the path.
func ReadFile(path string) (*Model, error) { return Limits{}.ReadFile(path) }

// ReadSparse is [Read] into sparse matrices, in time and memory that grow with the length of the file.
func ReadSparse(r io.Reader) (*SparseModel, error) { return Limits{}.ReadSparse(r) }

// ReadSparseFile is [ReadSparse] for the file at path. Its errors start with the path.
func ReadSparseFile(path string) (*SparseModel, error) { return Limits{}.ReadSparseFile(path) }

// Read is the function [Read] within the limits l.
func (l Limits) Read(r io.Reader) (*Model, error) { return assembleDense(l.read(r, denseStorage)) }

// ReadFile is the function [ReadFile] within the limits l.
func (l Limits) ReadFile(path string) (*Model, error) {
	return assembleDense(l.readFile(path, denseStorage))
}

// ReadSparse is the function [ReadSparse] within the limits l.
func (l Limits) ReadSparse(r io.Reader) (*SparseModel, error) {
	return assembleSparse(l.read(r, sparseStorage))
}

// ReadSparseFile is the function [ReadSparseFile] within the limits l.
func (l Limits) ReadSparseFile(path string) (*SparseModel, error) {
	return assembleSparse(l.readFile(path, sparseStorage))
}

func (l Limits) readFile(path string, s storage) (*reader, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	accepted, err := l.read(file, s)
	var pathError *os.PathError
	if err != nil && !errors.As(err, &pathError) {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return accepted, err
}

// read returns the reader that has accepted the whole of r, as a problem that fits the storage.
func (l Limits) read(r io.Reader, s storage) (*reader, error) {
	if r == nil {
		return nil, errors.New("the reader is nil")
	}
	l, err := l.withDefaults(s)
	if err != nil {
		return nil, err
	}
	text, err := openText(r, l)
	if err != nil {
		return nil, err
	}
	return readText(text, l, s)
}
