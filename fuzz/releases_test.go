package fuzz_test

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/goqp/goqp/internal/models"
	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/internal/release"
	"github.com/goqp/goqp/ipm"
)

var (
	releaseDirs    = flag.String("releases", "", "a list of directories, separated as in PATH, that each hold the driver of a release")
	releaseSeconds = flag.Float64("release-seconds", 5, "the time limit of a release's call")
	verdictsFile   = flag.String("verdicts", "", "the name of a file in each of those directories that caches what the release solves")
)

func TestWhatReleasesSolvedIsSolved(t *testing.T) {
	if *releaseDirs == "" {
		t.Skip("-releases names none: make releases runs this")
	}
	samples := drawSamples(t)
	solvedBy := map[string][]string{}
	for _, dir := range filepath.SplitList(*releaseDirs) {
		solved := solvedByRelease(t, dir, samples)
		for _, name := range solved {
			solvedBy[name] = append(solvedBy[name], filepath.Base(dir))
		}
		t.Logf("%s solves %d models", filepath.Base(dir), len(solved))
	}
	if len(solvedBy) == 0 {
		t.Fatal("no release solves any model")
	}
	t.Run("dense", func(t *testing.T) { reportLostModels(t, denseSolver, samples, solvedBy) })
	t.Run("sparse", func(t *testing.T) { reportLostModels(t, sparseSolver, samples, solvedBy) })
}

func reportLostModels(t *testing.T, newSolver solverMaker, samples []sample, solvedBy map[string][]string) {
	var lost []string
	for _, s := range samples {
		for k, sequence := range s.sequences {
			for step, verdict := range newSolver.solve(t, sequence) {
				name := s.name(k, step)
				if verdict.Outcome != qptest.Passed && solvedBy[name] != nil {
					lost = append(lost, fmt.Sprintf("LOST %s, solved by %s: %v", name, strings.Join(solvedBy[name], " and "), verdict))
				}
			}
		}
	}
	t.Logf("%d lost of the %d models that a release solves", len(lost), len(solvedBy))
	if lost != nil {
		t.Errorf("\n%s", strings.Join(lost, "\n"))
	}
}

// solvedByRelease returns the names of the models that pass when the driver in dir solves them.
func solvedByRelease(t *testing.T, dir string, samples []sample) (solved []string) {
	passed, cache := map[string]bool{}, filepath.Join(dir, *verdictsFile)
	if *verdictsFile != "" {
		data, err := os.ReadFile(cache)
		if !errors.Is(err, fs.ErrNotExist) {
			mustSucceed(t, errors.Join(err, json.Unmarshal(data, &passed)))
		}
	}
	newSolver := startDriver(t, filepath.Join(dir, "driver"))
	for _, s := range samples {
		for k, sequence := range s.sequences {
			if _, known := passed[s.name(k, len(sequence)-1)]; !known {
				for step, verdict := range newSolver.solve(t, sequence) {
					passed[s.name(k, step)] = verdict.Outcome == qptest.Passed
				}
			}
			for step := range sequence {
				if passed[s.name(k, step)] {
					solved = append(solved, s.name(k, step))
				}
			}
		}
	}
	if *verdictsFile != "" {
		data, err := json.Marshal(passed)
		mustSucceed(t, err)
		mustSucceed(t, os.WriteFile(cache+".new", data, 0o666))
		mustSucceed(t, os.Rename(cache+".new", cache))
	}
	return solved
}

// startDriver runs a driver until the test ends.
func startDriver(t *testing.T, path string) solverMaker {
	driver := exec.Command(path)
	driver.Stderr = os.Stderr
	requests, err := driver.StdinPipe()
	mustSucceed(t, err)
	replies, err := driver.StdoutPipe()
	mustSucceed(t, err)
	mustSucceed(t, driver.Start())
	t.Cleanup(func() { mustSucceed(t, errors.Join(requests.Close(), driver.Wait())) })

	client := release.NewClient(requests, replies)
	return func(t *testing.T, _ []models.Model) modelSolver {
		return func(m *models.Model) (*ipm.Result, error) {
			reply, err := client.Call(release.Request{
				Problem: *m.Problem, Start: m.Start,
				Fresh: m.Call == models.Solve, Seconds: *releaseSeconds, Resolve: m.Call == models.Resolve,
			})
			mustSucceed(t, err)
			return reply.Outcome()
		}
	}
}
