package main

import (
	"cmp"
	"fmt"
	"html"
	"math"
	"slices"
	"strconv"
	"strings"
)

// The image and the plot's edges, in pixels.
const (
	width, height = 790, 430
	left, right   = 110, 630
	top, bottom   = 80, 360
	margin        = 20
	lineHeight    = 18
)

// The image has its own background, so it reads alike on light and dark pages.
const paper, ink, faintInk, rule = "#ffffff", "#1f2328", "#59636e", "#dde1e6"

// colors stay apart under the common kinds of color blindness, and each line is named as well.
var colors = []string{ink, "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#8c6d00"}

// A plot has logarithmic axes. The vertical one runs from 2^low to 2^high.
type plot struct {
	table
	low, high float64
	svg       strings.Builder
}

func draw(t table) string {
	p := &plot{table: t, high: 1}
	for _, s := range t.solvers {
		for i := range t.sizes {
			if ratio := t.ratio(s, i); ratio > 0 {
				p.low = min(p.low, math.Floor(math.Log2(ratio)))
				p.high = max(p.high, math.Ceil(math.Log2(ratio)))
			}
		}
	}
	reference := t.solvers[0].name
	title := "Solve time relative to " + reference
	p.add(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" role="img" font-family="Helvetica, Arial, sans-serif" font-size="13">`, width, height)
	p.add(`<title>%s</title>`, html.EscapeString(title))
	p.add(`<rect x="0.5" y="0.5" width="%d" height="%d" rx="6" fill="%s" stroke="%s"/>`, width-1, height-1, paper, rule)
	p.text(margin, 32, ink, `font-size="17" font-weight="bold"`, title)
	p.text(margin, 32+lineHeight+2, faintInk, "", t.caption+" Above 1× is slower than "+reference+".")
	p.axes()
	for i, s := range t.solvers {
		p.curve(s, colors[i])
	}
	p.names()
	p.add(`</svg>`)
	return p.svg.String()
}

func (p *plot) x(i int) float64 {
	first, last := p.sizes[0], p.sizes[len(p.sizes)-1]
	return left + (right-left)*math.Log(p.sizes[i]/first)/math.Log(last/first)
}

func (p *plot) y(ratio float64) float64 {
	return bottom - (bottom-top)*(math.Log2(ratio)-p.low)/(p.high-p.low)
}

// axes draws a rule at each doubling of time, and under each size the reference's own time.
func (p *plot) axes() {
	for power := p.low; power <= p.high; power++ {
		ratio := math.Exp2(power)
		y := p.y(ratio)
		p.add(`<path d="M%d %.1fH%d" stroke="%s"/>`, left, y, right, rule)
		p.text(left-14, y+4, faintInk, `text-anchor="end"`, fmt.Sprintf("%g×", ratio))
	}
	const sizesAt, timesAt = bottom + 28, bottom + 30 + lineHeight
	p.text(margin, sizesAt, ink, "", p.measure)
	p.text(margin, timesAt, faintInk, "", p.solvers[0].name)
	for i, size := range p.sizes {
		p.text(p.x(i), sizesAt, ink, `text-anchor="middle"`, fmt.Sprint(size))
		p.text(p.x(i), timesAt, faintInk, `text-anchor="middle"`, duration(p.solvers[0].times[i]))
	}
}

// curve draws a solver's points, and joins those at neighbouring sizes.
func (p *plot) curve(s solver, color string) {
	path, move := "", "M"
	for i := range p.sizes {
		if s.times[i] == 0 {
			move = "M"
			continue
		}
		x, y := p.x(i), p.y(p.ratio(s, i))
		p.add(`<circle cx="%.1f" cy="%.1f" r="4" fill="%s"/>`, x, y, color)
		path, move = path+fmt.Sprintf("%s%.1f %.1f", move, x, y), "L"
	}
	p.add(`<path d="%s" fill="none" stroke="%s" stroke-width="2.5"/>`, path, color)
}

// names writes each solver's name level with its last point, moved up where two would overlap.
func (p *plot) names() {
	type label struct {
		name, color string
		y           float64
	}
	var labels []label
	for k, s := range p.solvers {
		for i := len(p.sizes) - 1; i >= 0; i-- {
			if s.times[i] > 0 {
				labels = append(labels, label{s.name, colors[k], p.y(p.ratio(s, i))})
				break
			}
		}
	}
	slices.SortStableFunc(labels, func(a, b label) int { return cmp.Compare(b.y, a.y) })
	y := math.Inf(1)
	for _, l := range labels {
		y = min(l.y, y-lineHeight)
		p.text(right+14, y+4, l.color, `font-weight="bold"`, l.name)
	}
}

func (p *plot) add(format string, args ...any) { fmt.Fprintf(&p.svg, format+"\n", args...) }

func (p *plot) text(x, y float64, color, attributes, text string) {
	p.add(`<text x="%.1f" y="%.1f" fill="%s" %s>%s</text>`, x, y, color, attributes, html.EscapeString(text))
}

// duration formats microseconds with two digits, or all those before the point.
func duration(time float64) string {
	units := []string{"µs", "ms", "s"}
	for ; time >= 1000 && len(units) > 1; units = units[1:] {
		time /= 1000
	}
	decimals := 0
	if time < 10 {
		decimals = 1
	}
	return strconv.FormatFloat(time, 'f', decimals, 64) + " " + units[0]
}
