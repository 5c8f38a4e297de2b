package arena_test

import (
	"testing"

	"github.com/goqp/goqp/internal/arena"
)

func TestEmptyArenaMeasuresALayoutThatThenFits(t *testing.T) {
	layOut := func(a *arena.Arena) ([]float64, []int32) {
		a.Matrix(2, 64)
		return a.Floats(3), a.Ints(5)
	}
	var counter arena.Arena
	floats, ints := layOut(&counter)
	if want := (arena.Size{Floats: 2*72 + 8, Ints: 5}); floats != nil || ints != nil || counter.Used() != want {
		t.Fatalf("counted %+v, want %+v and no memory", counter.Used(), want)
	}
	room := arena.New(counter.Used())
	floats, ints = layOut(&room)
	if len(floats) != 3 || len(ints) != 5 || room.Overdrawn() || room.Free() != (arena.Size{}) {
		t.Errorf("got %d floats and %d ints, with %+v free", len(floats), len(ints), room.Free())
	}
}

func TestCopyLendsMemoryWithoutTakingIt(t *testing.T) {
	room := arena.New(arena.Size{Ints: 4})
	scratch := room
	scratch.Ints(4)[0] = 7
	scratch.Ints(1)
	if !scratch.Overdrawn() || room.Overdrawn() || room.Ints(4)[0] != 7 {
		t.Errorf("the copy has %+v free, and the original %+v", scratch.Free(), room.Free())
	}
}

func TestOverlayTakesTheMostThatAnyPartTook(t *testing.T) {
	var counter arena.Arena
	counter.Ints(1)
	counter.Overlay(func(a *arena.Arena) { a.Floats(16); a.Ints(2) }, func(a *arena.Arena) { a.Floats(8); a.Ints(5) })
	if want := (arena.Size{Floats: 16, Ints: 6}); counter.Used() != want {
		t.Errorf("took %+v, want %+v", counter.Used(), want)
	}
}
