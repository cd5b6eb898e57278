package main

import (
	"runtime/debug"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheCollectorIsPacedUnlessTheOperatorHasTunedIt(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(50))
	paceCollector()
	assert.Equal(t, 50, debug.SetGCPercent(100))
	assert.Nil(t, ballast)

	paceCollector()
	assert.Equal(t, 20, debug.SetGCPercent(100))
	assert.Len(t, ballast, 60)
}
