package template

// These loops are most of the work of grouping and labelling. Where the processor
// has AVX2, routines in assembly do the same operations in the same order, so the
// result is the same to the bit.

// dot is written out so that its four sums do not wait on each other.
func dot(v, w *Vector) float32 {
	a := v[0]*w[0] + v[1]*w[1] + v[2]*w[2] + v[3]*w[3] + v[4]*w[4] + v[5]*w[5] + v[6]*w[6] + v[7]*w[7]
	b := v[8]*w[8] + v[9]*w[9] + v[10]*w[10] + v[11]*w[11] + v[12]*w[12] + v[13]*w[13] + v[14]*w[14] + v[15]*w[15]
	c := v[16]*w[16] + v[17]*w[17] + v[18]*w[18] + v[19]*w[19] + v[20]*w[20] + v[21]*w[21] + v[22]*w[22] + v[23]*w[23]
	d := v[24]*w[24] + v[25]*w[25] + v[26]*w[26] + v[27]*w[27] + v[28]*w[28] + v[29]*w[29] + v[30]*w[30] + v[31]*w[31]
	return (a + b) + (c + d)
}

// Dot returns the inner product.
func (v *Vector) Dot(w *Vector) float32 {
	if wide {
		return dotWide(v, w)
	}
	return dot(v, w)
}

// Dot returns the weighted sum of the inner products on the first leads.
func (s *Shape) Dot(other *Shape, weights *PerLead, leads int) (sum float32) {
	used := weights[:leads]
	if wide {
		return dotsWide(&s.Leads, &other.Leads, used)
	}
	for lead, weight := range used {
		sum += weight * dot(&s.Leads[lead], &other.Leads[lead])
	}
	return sum
}

// level sets v to the source less a mean and a slope, and fades it out at both ends.
func (v *Vector) level(source *Vector, mean, slope float32) {
	if wide {
		levelWide(v, source, &ramp, &taper, mean, slope)
		return
	}
	for i := range v {
		v[i] = (source[i] - mean - slope*ramp[i]) * taper[i]
	}
}

// AddScaled adds src times a factor to dst.
func AddScaled(dst, src []float32, factor float32) {
	src = src[:len(dst)]
	for i := addScaledWide(dst, src, factor); i < len(dst); i++ {
		dst[i] += factor * src[i]
	}
}

func scale(values []float32, factor float32) {
	for i := scaleWide(values, factor); i < len(values); i++ {
		values[i] *= factor
	}
}

// fourTaps sets each value of dst to a weighted sum of four samples from its place on.
func fourTaps(dst, src []float32, a, b, c, d float32) {
	src = src[:len(dst)+3]
	for i := fourTapsWide(dst, src, a, b, c, d); i < len(dst); i++ {
		x := (*[4]float32)(src[i:])
		dst[i] = (a*x[0] + b*x[1]) + (c*x[2] + d*x[3])
	}
}

// fiveTaps is a symmetric filter. Each value is centred two places later in src.
func fiveTaps(dst, src []float32, centre, near, far float32) {
	src = src[:len(dst)+4]
	for i := fiveTapsWide(dst, src, centre, near, far); i < len(dst); i++ {
		x := (*[5]float32)(src[i:])
		dst[i] = centre*x[2] + near*(x[1]+x[3]) + far*(x[0]+x[4])
	}
}

// addSlopeEnergy adds to each value of dst the weighted square of the change over
// the two steps from its place on.
func addSlopeEnergy(dst, src []float32, weight float32) {
	src = src[:len(dst)+2]
	for i := addSlopeEnergyWide(dst, src, weight); i < len(dst); i++ {
		slope := src[i+2] - src[i]
		dst[i] += weight * slope * slope
	}
}

// spanMeans sets dst[i] to scale times the area from the place from+i·step to two
// steps later. Sums holds the area up to each whole place.
func spanMeans(dst []float32, sums []float64, from, step, scale float64) {
	area := func(index int) float64 {
		at := from + float64(index)*step
		whole := int(at)
		return sums[whole] + (at-float64(whole))*(sums[whole+1]-sums[whole])
	}
	area(0) // Both ends are in range, so the assembly stays in it too.
	area(len(dst) + 1)
	i := spanMeansWide(dst, sums, from, step, scale)
	for before, middle := area(i), area(i+1); i < len(dst); i++ {
		after := area(i + 2)
		dst[i] = float32((after - before) * scale)
		before, middle = middle, after
	}
}
