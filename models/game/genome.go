package game

import "slices"

// mutationRate is the chance of each kind of change to a child.
const mutationRate = 0.3

func (g *grower) randomGenome() unit {
	// The last frozen units are the best signals so far, so each genome starts with one.
	recent := len(g.signals) - 1 - g.random.IntN(min(survivors, len(g.signals)))
	inputs := g.random.Perm(len(g.signals))[:g.fanIn]
	if g.fanIn > 2 {
		inputs[0] = recent
	}
	return g.genome(g.randomKind(), inputs, nil)
}

func (g *grower) randomKind() Kind { return g.Kinds[g.random.IntN(len(g.Kinds))] }

// term is a polynomial's term: the power of each signal in it.
type term map[int]int

func (u unit) terms() []term {
	terms := make([]term, len(u.Powers))
	for j, powers := range u.Powers {
		terms[j] = term{}
		for i, power := range powers {
			terms[j][u.Inputs[i]] = power
		}
	}
	return terms
}

func (g *grower) randomTerm(inputs []int) term {
	t := term{}
	for range 1 + g.random.IntN(mostPower) {
		t[inputs[g.random.IntN(len(inputs))]]++
	}
	return t
}

// genome returns a well-formed unit. A polynomial keeps the part of each term
// that lies in its inputs, and gets random terms until it has one an input.
func (g *grower) genome(kind Kind, inputs []int, terms []term) unit {
	u := unit{Kind: kind, Inputs: slices.Compact(slices.Sorted(slices.Values(inputs)))}
	if kind != Polynomial {
		return u
	}
	add := func(t term) {
		powers := make([]int, len(u.Inputs))
		for i, source := range u.Inputs {
			powers[i] = t[source]
		}
		isNew := !slices.ContainsFunc(u.Powers, func(other []int) bool { return slices.Equal(other, powers) })
		if isNew && slices.Max(powers) > 0 && len(u.Powers) < mostTerms {
			u.Powers = append(u.Powers, powers)
		}
	}
	for _, t := range terms {
		add(t)
	}
	for len(u.Powers) < len(u.Inputs) {
		add(g.randomTerm(u.Inputs))
	}
	return u
}

// cross mixes the parents' connections, and their terms if both are polynomials.
func (g *grower) cross(parent, mate unit) unit {
	inputs := slices.Concat(parent.Inputs, mate.Inputs)
	g.random.Shuffle(len(inputs), func(i, j int) { inputs[i], inputs[j] = inputs[j], inputs[i] })
	var chosen []int
	for _, source := range inputs {
		if len(chosen) < g.fanIn && !slices.Contains(chosen, source) {
			chosen = append(chosen, source)
		}
	}
	terms := parent.terms()
	if parent.Kind == mate.Kind {
		terms = slices.DeleteFunc(append(terms, mate.terms()...), func(term) bool { return g.random.IntN(3) == 0 })
	}
	return g.genome(parent.Kind, chosen, terms)
}

// mutate may change the kind, one connection, and one term.
func (g *grower) mutate(u unit) unit {
	kind, inputs, terms := u.Kind, slices.Clone(u.Inputs), u.terms()
	if g.random.Float64() < mutationRate {
		kind = g.randomKind()
	}
	if g.random.Float64() < 2*mutationRate {
		inputs[g.random.IntN(len(inputs))] = g.random.IntN(len(g.signals))
	}
	if g.random.Float64() < mutationRate {
		terms = append([]term{g.randomTerm(inputs)}, terms...)
	}
	return g.genome(kind, inputs, terms)
}

// difference counts the connections that only one of the units has, and another kind as one.
func difference(a, b unit) int {
	count := len(a.Inputs) + len(b.Inputs)
	for _, source := range a.Inputs {
		if slices.Contains(b.Inputs, source) {
			count -= 2
		}
	}
	if a.Kind != b.Kind {
		count++
	}
	return count
}
