package review

import (
	"cmp"
	"errors"
	"slices"
	"sort"
)

// placed is a mark and its index. A patch takes some out of the old list and
// puts others into the new one, so swapping the two undoes it exactly, down to
// the order of marks that share a sample.
type placed struct {
	index int
	mark  Mark
}

var errMisfit = errors.New("an edit does not fit the labels before it")

// applyPatch changes marks in place where it can.
func applyPatch(marks []Mark, removed, added []placed) ([]Mark, error) {
	for _, old := range removed {
		if old.index >= len(marks) || marks[old.index] != old.mark {
			return nil, errMisfit
		}
	}
	size := len(marks) - len(removed) + len(added)
	if len(added) > 0 && added[len(added)-1].index >= size {
		return nil, errMisfit
	}
	if !slices.EqualFunc(removed, added, func(a, b placed) bool { return a.index == b.index }) {
		marks = openGaps(closeGaps(marks, removed), added)
	}
	for _, put := range added {
		marks[put.index] = put.mark
	}
	return marks, nil
}

func closeGaps(marks []Mark, removed []placed) []Mark {
	for n, old := range removed {
		end := len(marks)
		if n+1 < len(removed) {
			end = removed[n+1].index
		}
		copy(marks[old.index-n:], marks[old.index+1:end])
	}
	return marks[:len(marks)-len(removed)]
}

func openGaps(marks []Mark, added []placed) []Mark {
	end := len(marks)
	marks = slices.Grow(marks, len(added))[:end+len(added)]
	for n, put := range slices.Backward(added) {
		copy(marks[put.index+1:], marks[put.index-n:end])
		end = put.index - n
	}
	return marks
}

// blockLength is the usual number of marks in one of a blockList's blocks.
const blockLength = 512

// blockList is marks in blocks, so that adding or removing one moves only its
// neighbours. A long history is replayed on it. It has one block at least.
type blockList [][]Mark

// apply is [applyPatch], block by block. It alters the patch's indexes.
func (l blockList) apply(removed, added []placed) (_ blockList, err error) {
	oldStart, newStart, longest := 0, 0, 0
	for i, block := range l {
		taken, put := 0, 0
		for ; taken < len(removed) && removed[taken].index < oldStart+len(block); taken++ {
			removed[taken].index -= oldStart
		}
		for ; put < len(added) && added[put].index <= newStart+len(block)-taken+put; put++ {
			added[put].index -= newStart
		}
		if taken+put > 0 {
			if l[i], err = applyPatch(block, removed[:taken], added[:put]); err != nil {
				return nil, err
			}
			removed, added = removed[taken:], added[put:]
		}
		oldStart, newStart, longest = oldStart+len(block), newStart+len(l[i]), max(longest, len(l[i]))
	}
	if len(removed)+len(added) > 0 {
		return nil, errMisfit
	}
	if longest > 2*blockLength {
		l = slices.Collect(slices.Chunk(slices.Concat(l...), blockLength))
	}
	return l, nil
}

func placeAll(marks []Mark) []placed {
	all := make([]placed, len(marks))
	for i, mark := range marks {
		all[i] = placed{i, mark}
	}
	return all
}

// change collects what one edit does, and turns it into a patch.
type change struct {
	state
	operations []operation
	newValues  map[string]string
}

type operation struct {
	// index is that of the old mark, or of the mark before which to insert.
	index     int
	take, put bool
	mark      Mark
}

// replace swaps a mark for one at the same sample.
func (c *change) replace(index int, mark Mark) {
	if mark != c.marks[index] {
		c.operations = append(c.operations, operation{index, true, true, mark})
	}
}

func (c *change) remove(index int) {
	c.operations = append(c.operations, operation{index: index, take: true, mark: c.marks[index]})
}

// insert puts a mark after any others at its sample.
func (c *change) insert(mark Mark) {
	c.operations = append(c.operations, operation{index: c.firstFrom(mark.Sample + 1), put: true, mark: mark})
}

func (c *change) set(key, value string) {
	if c.values[key] == value {
		return
	}
	if c.newValues == nil {
		c.newValues = map[string]string{}
	}
	c.newValues[key] = value
}

func (s state) firstFrom(sample int64) int {
	return sort.Search(len(s.marks), func(i int) bool { return s.marks[i].Sample >= sample })
}

func (c *change) patch() (removed, added []placed) {
	slices.SortStableFunc(c.operations, func(a, b operation) int {
		// An insertion lies at an earlier sample than the mark at its index.
		return cmp.Or(cmp.Compare(a.index, b.index), cmp.Compare(a.mark.Sample, b.mark.Sample))
	})
	for _, op := range c.operations {
		newIndex := op.index - len(removed) + len(added)
		if op.take {
			removed = append(removed, placed{op.index, c.marks[op.index]})
		}
		if op.put {
			added = append(added, placed{newIndex, op.mark})
		}
	}
	return removed, added
}
