package view

import "github.com/faceplate-hmi/faceplate/device"

// Layout arranges the keys in a grid by row and column, and returns the switches separately. A gap
// in the grid is a key with no name.
func Layout(keys []device.Key) (grid [][]device.Key, switches []device.Key) {
	rows, cols := 0, 0
	for _, k := range keys {
		if k.Role != device.Switch {
			rows, cols = max(rows, k.Row+1), max(cols, k.Col+1)
		}
	}
	for range rows {
		grid = append(grid, make([]device.Key, cols))
	}
	for _, k := range keys {
		if k.Role == device.Switch {
			switches = append(switches, k)
		} else {
			grid[k.Row][k.Col] = k
		}
	}
	return grid, switches
}
