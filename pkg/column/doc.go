// Package column holds the typed vector that every layer shares. The block
// decoders fill it, the aggregates read it, and frames hands its memory to
// Arrow, so a value is never boxed on its way to a panel.
package column
