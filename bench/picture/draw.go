package main

import (
	"fmt"
	"strings"
)

// The image and its panels, in pixels.
const (
	width, height    = 790, 370
	left, right      = 110, 690
	top              = 40
	panelHeight, gap = 84, 14
	ticksPerLabel    = 10
)

// The image has its own background, so it reads alike on light and dark pages.
const paper, ink, faintInk, rule, curve, limit = "#ffffff", "#1f2328", "#59636e", "#dde1e6", "#0072b2", "#d55e00"

// A panel shows one quantity from low to high, against time.
type panel struct {
	name, unit string
	low, high  float64
	marks      []mark
	points     []point
}

// A mark is a named level.
type mark struct {
	level float64
	name  string
}

type point struct {
	tick  int
	value float64
}

// add takes the values at the start and at the end of a tick.
func (p *panel) add(tick int, start, end float64) {
	p.points = append(p.points, point{tick, start}, point{tick + 1, end})
}

func xOf(tick int) float64 { return left + (right-left)*float64(tick)/ticks }

// yOf is nudged off the ties of rounding, on which round values fall, so that every target draws the same image.
func (p *panel) yOf(index int, value float64) float64 {
	const nudge = 1e-6
	return float64(top+index*(panelHeight+gap)) + panelHeight*(p.high-value)/(p.high-p.low) + nudge
}

type canvas struct{ strings.Builder }

func (c *canvas) text(x, y float64, anchor, color, text string) {
	fmt.Fprintf(c, `<text x="%.1f" y="%.1f" text-anchor="%s" fill="%s">%s</text>`+"\n", x, y, anchor, color, text)
}

func (c *canvas) line(x1, y1, x2, y2 float64, color, dashes string) {
	fmt.Fprintf(c, `<path d="M%.1f %.1fL%.1f %.1f" stroke="%s" stroke-dasharray="%s"/>`+"\n", x1, y1, x2, y2, color, dashes)
}

func draw(panels []panel) string {
	var c canvas
	fmt.Fprintf(&c, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" width="%[1]d" height="%[2]d" font-family="sans-serif" font-size="13">`+"\n", width, height)
	fmt.Fprintf(&c, `<rect width="%d" height="%d" fill="%s"/>`+"\n", width, height, paper)
	bottom := float64(top + len(panels)*(panelHeight+gap) - gap)
	for tick := 0; tick <= ticks; tick += ticksPerLabel {
		c.line(xOf(tick), top, xOf(tick), bottom, rule, "none")
		c.text(xOf(tick), bottom+22, "middle", faintInk, fmt.Sprintf("%.0f s", period*float64(tick)))
	}
	c.line(xOf(gustTick), top-8, xOf(gustTick), bottom, faintInk, "2 3")
	c.text(xOf(gustTick), top-14, "middle", ink, fmt.Sprintf("a gust adds %v m/s", gust))
	for i := range panels {
		c.panel(i, &panels[i])
	}
	c.WriteString("</svg>\n")
	return c.String()
}

func (c *canvas) panel(index int, p *panel) {
	const baseline = 4 // from the middle of a line of text
	c.text(16, p.yOf(index, (p.low+p.high)/2)+baseline, "start", ink, p.name)
	c.line(left, p.yOf(index, 0), right, p.yOf(index, 0), rule, "none")
	c.text(left-8, p.yOf(index, 0)+baseline, "end", faintInk, "0")
	for _, m := range p.marks {
		y := p.yOf(index, m.level)
		c.line(left, y, right, y, limit, "5 4")
		c.text(left-8, y+baseline, "end", faintInk, fmt.Sprintf("%v %s", m.level, p.unit))
		c.text(right+8, y+baseline, "start", limit, m.name)
	}
	fmt.Fprintf(c, `<polyline fill="none" stroke="%s" stroke-width="2" stroke-linejoin="round" points="`, curve)
	for _, pt := range p.points {
		fmt.Fprintf(c, "%.1f,%.1f ", xOf(pt.tick), p.yOf(index, pt.value))
	}
	c.WriteString("\"/>\n")
}
