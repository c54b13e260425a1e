package reference

import "strconv"

// Span shortens a run of consecutive numbers, such as the levels of a contrast,
// to the one word FIRST..LAST. It returns any other list as it is.
func Span(values []string) []string {
	const shortest = 5
	if len(values) < shortest {
		return values
	}
	first, _ := strconv.Atoi(values[0]) // if it is no number, the comparison below fails
	for i, value := range values {
		if value != strconv.Itoa(first+i) {
			return values
		}
	}
	return []string{values[0] + ".." + values[len(values)-1]}
}
