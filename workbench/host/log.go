package host

import (
	"io"
	"sync"
)

const keptLogBytes = 8 << 20

// logTail keeps the end of a plugin's log, in bounded memory however long the host runs.
type logTail struct {
	mu      sync.Mutex
	text    []byte
	forward io.Writer
}

func (l *logTail) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.text = append(l.text, p...)
	if len(l.text) > 2*keptLogBytes {
		l.text = append(l.text[:0], l.text[len(l.text)-keptLogBytes:]...)
	}
	if l.forward != nil {
		// A failed write must not stop the draining, or the plugin would block on its next log line.
		_, _ = l.forward.Write(p)
	}
	return len(p), nil
}

func (l *logTail) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return string(l.text)
}
