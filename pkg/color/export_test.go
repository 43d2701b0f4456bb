package color

// StreamOn is Stream with a disk that a test can make fail.
var StreamOn = streamOn
