package svm

import (
	"container/list"
	"slices"
)

// cacheValues bounds one duel's cache at 100 MB, which is LIBSVM's default.
const cacheValues = 25 << 20

// columnCache holds the most recently used columns of the kernel matrix of the
// active rows.
type columnCache struct {
	kernel formula
	rows   [][]float64
	// entries holds each row's place in recent, or nil.
	entries []*list.Element
	recent  list.List
	held    int
}

type cachedColumn struct {
	index  int
	values []float32
}

func (c *columnCache) reset(rows [][]float64, kernel formula) {
	c.kernel, c.rows, c.entries, c.held = kernel, slices.Clone(rows), make([]*list.Element, len(rows)), 0
	c.recent.Init()
}

// column stays valid until two other columns have been asked for.
func (c *columnCache) column(index int) []float32 {
	if entry := c.entries[index]; entry != nil {
		c.recent.MoveToFront(entry)
		return entry.Value.(*cachedColumn).values
	}
	var values []float32
	if c.held+len(c.rows) > cacheValues && c.recent.Len() > 2 {
		oldest := c.recent.Remove(c.recent.Back()).(*cachedColumn)
		c.entries[oldest.index], values = nil, oldest.values[:len(c.rows)]
	} else {
		values = make([]float32, len(c.rows))
		c.held += len(values)
	}
	evaluate(c.kernel, values, c.rows[index], c.rows)
	c.entries[index] = c.recent.PushFront(&cachedColumn{index, values})
	return values
}

// keep narrows the cache to the rows at the rising indexes.
func (c *columnCache) keep(indexes []int) {
	for index, entry := range c.entries {
		if _, kept := slices.BinarySearch(indexes, index); entry != nil && !kept {
			c.recent.Remove(entry)
		}
	}
	c.rows, c.entries = pick(c.rows, indexes), pick(c.entries, indexes)
	c.held = 0
	for index, entry := range c.entries {
		if entry == nil {
			continue
		}
		column := entry.Value.(*cachedColumn)
		if column.index, column.values = index, pick(column.values, indexes); cap(column.values) > 3*len(indexes) {
			column.values = slices.Clone(column.values)
		}
		c.held += cap(column.values)
	}
}
