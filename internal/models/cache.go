package models

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
)

// answerVersion is part of every key. Raise it when the same draft is to get another answer.
const answerVersion = 1

type key [sha256.Size]byte

// Answers remembers exact answers by the bits of their models, so a changed generator finds no stale one.
// The zero value is empty and ready.
type Answers struct {
	known map[key]Answer
	grown bool
}

// LoadAnswers reads what Save wrote. A file that does not exist is empty.
func LoadAnswers(path string) (*Answers, error) {
	var a Answers
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return &a, nil
	}
	if err != nil {
		return nil, err
	}
	return &a, gob.NewDecoder(bytes.NewReader(data)).Decode(&a.known)
}

// Save replaces the file in one step, if there are new answers.
func (a *Answers) Save(path string) error {
	if !a.grown {
		return nil
	}
	err := os.MkdirAll(filepath.Dir(path), 0o777)
	if err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(path), "answers")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	err = errors.Join(gob.NewEncoder(file).Encode(a.known), file.Close())
	if err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}

func (a *Answers) lookUp(d *draft) (Answer, error) {
	id := d.key()
	answer, found := a.known[id]
	if found {
		return answer, nil
	}
	answer, err := solveExactly(d)
	if err != nil {
		return Answer{}, err
	}
	if a.known == nil {
		a.known = map[key]Answer{}
	}
	a.known[id], a.grown = answer, true
	return answer, nil
}

func (d *draft) key() key {
	var data []byte
	write := func(values ...float64) {
		for _, v := range values {
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v))
		}
	}
	flag := map[bool]float64{true: 1}
	write(answerVersion, float64(d.curvature), float64(len(d.variables)))
	for _, v := range d.variables {
		write(v.lower, v.upper, v.price, v.unit, flag[v.relative])
		write(v.hessian...)
	}
	for _, r := range d.rows {
		write(r.lower, r.upper, flag[r.implied], float64(len(r.terms)))
		for _, t := range r.terms {
			write(float64(t.index), t.coefficient)
		}
	}
	if d.wholeEntries {
		data = append(data, 1)
	}
	return sha256.Sum256(data)
}
