// Package soak tests that the built plugin's memory stays flat and bounded. It
// takes ten minutes, or what -duration says, and so is behind the build tag
// soak: `npm run test:soak`.
package soak
