package tolls

// tariff has a toll for each resource and period. Times count from the start of
// the first period, and there is no toll after the last.
type tariff struct {
	// period is the length of one, and periods their number.
	period, periods int64
	// rates is the toll of one second, and sums that of all earlier periods. Each
	// resource has an entry for each period, and one for the time after.
	rates, sums []float64
}

func newTariff(resources int, period, periods int64) *tariff {
	size := int64(resources) * (periods + 1)
	return &tariff{period: period, periods: periods, rates: make([]float64, size), sums: make([]float64, size)}
}

// of returns the entries of one resource in a list that is laid out like the rates.
func (f *tariff) of(list []float64, resource int) []float64 {
	return list[int64(resource)*(f.periods+1):][:f.periods+1]
}

// settle works out the sums, and returns the tolls of all resources and seconds.
func (f *tariff) settle() (total float64) {
	for r := range len(f.rates) / int(f.periods+1) {
		sum, sums := 0.0, f.of(f.sums, r)
		for k, rate := range f.of(f.rates, r) {
			sums[k] = sum
			sum += rate * float64(f.period)
		}
		total += sum
	}
	return total
}

// charge adds to each value a resource's toll from time zero on, times a sign: to the first
// up to the given time, and to each other up to a step later. A step is at most a period.
func (f *tariff) charge(values []float64, resource int, time, step int64, sign float64) {
	rates, sums := f.of(f.rates, resource), f.of(f.sums, resource)
	k, into := min(time/f.period, f.periods), time%f.period
	for j := range values {
		values[j] += sign * (sums[k] + rates[k]*float64(into))
		if into += step; into >= f.period {
			k, into = min(k+1, f.periods), into-f.period
		}
	}
}

// occupy adds to a list, laid out like the rates, the share of each period that a hold takes.
func (f *tariff) occupy(loads []float64, resource int, from, to int64) {
	loads = f.of(loads, resource)
	for k := from / f.period; k < f.periods && max(from, k*f.period) < to; k++ {
		loads[k] += float64(min(to, (k+1)*f.period)-max(from, k*f.period)) / float64(f.period)
	}
}
