package qdata

// DefaultModel is the model that a file is checked for unless the user names another.
const DefaultModel = "qterm2"

// NeedsIVHint is the advice to print after an error that is [ErrNeedsIV].
const NeedsIVHint = "If the file is for a QTERM-IV or P40, use --model qterm4 or --model qterm-p40."
