package qps

import (
	"maps"
	"slices"
)

// entries are a sparse vector that grows in any order. Its memory is in proportion to its length,
// and no order makes finding an index slow.
type entries struct {
	list      []pair // in the order of their arrival
	unordered bool   // the indices in list do not ascend

	place map[int32]int32 // in list, of each index; only for a list that is unordered and long
}

// shortList is the length up to which a search through the list is as fast as a map.
const shortList = 32

// find returns the value at index, or nil if there is none.
func (e *entries) find(index int) *float64 {
	var at int
	var found bool
	switch {
	case e.place != nil:
		place, ok := e.place[int32(index)]
		at, found = int(place), ok
	case e.unordered:
		at = slices.IndexFunc(e.list, func(p pair) bool { return p.index == index })
		found = at >= 0
	case len(e.list) > 0 && e.list[0].index <= index && index <= e.list[len(e.list)-1].index:
		at, found = slices.BinarySearchFunc(e.list, index, func(p pair, index int) int { return p.index - index })
	}
	if !found {
		return nil
	}
	return &e.list[at].value
}

// add appends p, whose index must be new.
func (e *entries) add(p pair) {
	if len(e.list) > 0 && p.index < e.list[len(e.list)-1].index {
		e.unordered = true
	}
	e.list = append(e.list, p)
	if !e.unordered || len(e.list) <= shortList {
		return
	}
	if e.place == nil {
		e.place = make(map[int32]int32, len(e.list))
	}
	for at := len(e.place); at < len(e.list); at++ {
		e.place[int32(e.list[at].index)] = int32(at)
	}
}

func (e *entries) clone() entries {
	return entries{slices.Clone(e.list), e.unordered, maps.Clone(e.place)}
}
