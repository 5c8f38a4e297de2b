package ipm_test

import (
	"errors"
	"math/rand"
	"strings"
	"testing"

	"github.com/goqp/goqp/internal/ldltest"
	"github.com/goqp/goqp/ipm"
)

func limitedTo(bytes int64) ipm.Settings {
	settings := ipm.DefaultSettings()
	settings.MaxWorkspaceBytes = bytes
	return settings
}

func TestHopelessFillIsRefusedBeforeItIsAllCounted(t *testing.T) {
	const n = 10_000
	for _, m := range []int{0, n * 3 / 4, n} {
		s := ldltest.Expander(n, m, rand.New(rand.NewSource(1)))
		_, err := ipm.NewSparseSolver(&ipm.SparseProblem{P: s.P, A: s.A}, limitedTo(16_000_000))
		if !errors.Is(err, ipm.ErrTooLarge) || !strings.Contains(err.Error(), "the fill of the factors is too large") ||
			!strings.Contains(err.Error(), "more than the limit of 16000000 bytes, which Settings.MaxWorkspaceBytes sets") {
			t.Errorf("m = %d: got %v", m, err)
		}
	}
}

func TestAPatternThatJustFitsIsAccepted(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	systems := []ldltest.System{ldltest.Expander(3000, 0, rng), ldltest.Expander(2000, 1500, rng), ldltest.Expander(1500, 1500, rng)}

	// Each variable has fewer rows than a row has variables, counted twice. So minimum degree
	// joins the rows, where taking them first leaves only the far smaller clique of the variables.
	const n, m = 1200, 2000
	sketch := ldltest.NewSketch(n, m, false, rng)
	for k := range 60 * m {
		sketch.Couple(k%n, k%n)
		sketch.Constrain(k%m, rng.Intn(n))
	}
	for k, s := range append(systems, sketch.System()) {
		p := &ipm.SparseProblem{P: s.P, A: s.A}
		need, err := ipm.SparseWorkspaceBytes(p)
		if err == nil {
			_, err = ipm.NewSparseSolver(p, limitedTo(need))
		}
		if err != nil {
			t.Errorf("pattern %d: %v", k, err)
		}
	}
}
