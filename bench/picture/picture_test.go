package main

import (
	"os"
	"strings"
	"testing"
)

func TestPictureIsCurrentAndFitsItsPanels(t *testing.T) {
	panels, err := closeLoop()
	if err != nil {
		t.Fatal(err)
	}
	kept, err := os.ReadFile("loop.svg")
	if err != nil {
		t.Fatal(err)
	}
	if strings.ReplaceAll(string(kept), "\r\n", "\n") != draw(panels) {
		t.Error("loop.svg is not what the controller does: run go generate")
	}
	for _, p := range panels {
		for _, pt := range p.points {
			if !(pt.value >= p.low && pt.value <= p.high) {
				t.Errorf("the %s is %v at tick %d, outside its panel", p.name, pt.value, pt.tick)
			}
		}
	}
}
