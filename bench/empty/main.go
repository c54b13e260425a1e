// Empty does nothing. Its run time is the least that any Go program can take.
package main

func main() {}
