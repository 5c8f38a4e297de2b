package fuzz_test

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/goqp/goqp/internal/models"
	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/qps"
)

var (
	modelCount = flag.Int("models", 0, "how many models to solve, shared evenly among the kinds (default 900, or one of each kind with -short)")
	modelKind  = flag.String("kind", "", "only the kinds of model that have this name, or start with it if none has")
	answersDir = flag.String("answers", "", "a directory that caches the models' exact answers")
	modelFile  = flag.String("qps", "", "write the model that -kind, -seed and -step name to this file")
	modelStep  = flag.Int("step", 0, "which model of a sequence -qps writes")
)

const (
	usualModels = 900  // a few seconds
	leastSolved = 0.99 // the share of the models that must pass
)

// A modelSolver makes the call that a model is meant for. It has seen the sequence's earlier models.
type modelSolver func(m *models.Model) (*ipm.Result, error)

func callFor[Problem ipm.Problem | ipm.SparseProblem](
	m *models.Model, p *Problem, resolve func(*Problem) (*ipm.Result, error), solveFrom func(*Problem, ipm.Start) (*ipm.Result, error),
) (*ipm.Result, error) {
	if m.Call == models.Resolve {
		return resolve(p)
	}
	return solveFrom(p, m.Start)
}

func denseSolver(t *testing.T, sequence []models.Model) modelSolver {
	n, rows := qptest.Size(sequence[0].Problem)
	solver, err := ipm.NewSolver(n, rows, ipm.DefaultSettings())
	mustSucceed(t, err)
	return func(m *models.Model) (*ipm.Result, error) {
		return callFor(m, m.Problem, solver.Resolve, solver.SolveFrom)
	}
}

// sparseSolver stores the zeros too in a sequence, whose pattern may move.
func sparseSolver(t *testing.T, sequence []models.Model) modelSolver {
	keepZeros := len(sequence) > 1
	solver, err := ipm.NewSparseSolver(qptest.Sparse(sequence[0].Problem, keepZeros), ipm.DefaultSettings())
	mustSucceed(t, err)
	return func(m *models.Model) (*ipm.Result, error) {
		return callFor(m, qptest.Sparse(m.Problem, keepZeros), solver.Resolve, solver.SolveFrom)
	}
}

type solverMaker func(t *testing.T, sequence []models.Model) modelSolver

// modelTally counts outcomes, and describes the first models of each outcome but Passed.
type modelTally struct {
	outcomes  [qptest.Wrong + 1]int
	failures  [qptest.Wrong + 1][]string
	gradedOnX int
	redraws   int
}

func (c *modelTally) total() int {
	return c.outcomes[qptest.Passed] + c.outcomes[qptest.Missed] + c.outcomes[qptest.Wrong]
}

func (c *modelTally) add(m *models.Model, name string, verdict qptest.Verdict) {
	c.outcomes[verdict.Outcome]++
	c.redraws += m.Redraws
	if m.Answer.Within != nil {
		c.gradedOnX++
	}
	if verdict.Outcome != qptest.Passed {
		c.failures[verdict.Outcome] = append(c.failures[verdict.Outcome], fmt.Sprintf("%s: %v", name, verdict))
	}
}

func (c *modelTally) line(name string) string {
	return fmt.Sprintf("%-24s %7d %7d %7d %7d %7d\n", name,
		c.outcomes[qptest.Passed], c.outcomes[qptest.Missed], c.outcomes[qptest.Wrong], c.gradedOnX, c.redraws)
}

// A sample holds the first models of one kind.
type sample struct {
	kind      string
	sequences [][]models.Model // for each seed from the first on
}

func (s sample) name(sequence, step int) string {
	return fmt.Sprintf("-kind %s -seed %d -step %d", s.kind, *firstSeed+uint64(sequence), step)
}

// solve grades each model of a sequence.
func (newSolver solverMaker) solve(t *testing.T, sequence []models.Model) []qptest.Verdict {
	solve, verdicts := newSolver(t, sequence), make([]qptest.Verdict, len(sequence))
	for step := range sequence {
		verdicts[step] = sequence[step].Grade(solve(&sequence[step]))
	}
	return verdicts
}

// drawSamples generates the models that the flags ask for.
func drawSamples(t *testing.T) []sample {
	kinds, count := chosenKinds(t), *modelCount
	switch {
	case count > 0:
	case testing.Short():
		count = len(kinds)
	default:
		count = usualModels
	}
	var samples []sample
	for k, kind := range kinds {
		samples = append(samples, drawSample(t, kind, (count+len(kinds)-1-k)/len(kinds)))
	}
	return samples
}

func drawSample(t *testing.T, kind models.Kind, quota int) sample {
	answers, cache := new(models.Answers), filepath.Join(*answersDir, kind.Name+".gob")
	if *answersDir != "" {
		var err error
		answers, err = models.LoadAnswers(cache)
		mustSucceed(t, err)
	}
	s := sample{kind: kind.Name}
	for seed := *firstSeed; quota > 0; seed++ {
		sequence, err := kind.Generate(seed, answers)
		mustSucceed(t, err)
		sequence = sequence[:min(quota, len(sequence))]
		quota -= len(sequence)
		s.sequences = append(s.sequences, sequence)
	}
	if *answersDir != "" {
		mustSucceed(t, answers.Save(cache))
	}
	return s
}

func TestModelsAreSolvedToTheExactX(t *testing.T) {
	samples := drawSamples(t)
	t.Run("dense", func(t *testing.T) { solveModels(t, denseSolver, samples) })
	t.Run("sparse", func(t *testing.T) { solveModels(t, sparseSolver, samples) })
}

func solveModels(t *testing.T, newSolver solverMaker, samples []sample) {
	var all modelTally
	var failures [qptest.Wrong + 1][]string
	table := fmt.Sprintf("%-24s %7s %7s %7s %7s %7s\n", "kind", "solved", "missed", "wrong", "on x", "redrawn")
	for _, s := range samples {
		var one modelTally
		for k, sequence := range s.sequences {
			for step, verdict := range newSolver.solve(t, sequence) {
				one.add(&sequence[step], s.name(k, step), verdict)
				all.add(&sequence[step], s.name(k, step), verdict)
			}
		}
		table += one.line(s.kind)
		for outcome, found := range one.failures {
			failures[outcome] = append(failures[outcome], found[:min(len(found), max(1, *listed/len(samples)))]...)
		}
	}
	t.Logf("\n%s%s%s", table, all.line("all"), strings.Join(slices.Concat(failures[qptest.Wrong], failures[qptest.Missed]), "\n"))
	solved, wrong := all.outcomes[qptest.Passed], all.outcomes[qptest.Wrong]
	if wrong > 0 || float64(solved) < leastSolved*float64(all.total()) {
		t.Errorf("of %d models, %d are solved and %d are wrong", all.total(), solved, wrong)
	}
}

func TestWriteModel(t *testing.T) {
	if *modelFile == "" {
		t.Skip("-qps names no file")
	}
	kinds := chosenKinds(t)
	if len(kinds) > 1 {
		t.Fatal("-kind must name one kind")
	}
	sequence, err := kinds[0].Generate(*firstSeed, new(models.Answers))
	mustSucceed(t, err)
	if *modelStep < 0 || *modelStep >= len(sequence) {
		t.Fatalf("-step must be from 0 to %d", len(sequence)-1)
	}
	m := sequence[*modelStep]
	var text bytes.Buffer
	mustSucceed(t, qps.Write(&text, &qps.Model{Name: kinds[0].Name, Problem: *m.Problem}))
	mustSucceed(t, os.WriteFile(*modelFile, text.Bytes(), 0o666))
	t.Logf("the exact answer: %+v", m.Answer)
}

func chosenKinds(t *testing.T) []models.Kind {
	var chosen []models.Kind
	for _, kind := range models.Kinds() {
		if kind.Name == *modelKind {
			return []models.Kind{kind}
		}
		if strings.HasPrefix(kind.Name, *modelKind) {
			chosen = append(chosen, kind)
		}
	}
	if chosen == nil {
		t.Fatalf("no kind of model starts with %q", *modelKind)
	}
	return chosen
}

func mustSucceed(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
