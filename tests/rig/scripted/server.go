package scripted

import (
	"cmp"
	"context"
	"strings"
	"sync"
	"testing"
	"time"
)

// Release is what a server says of itself. The zero value is 2.0.1-beta, in ms, with the binary protocol.
type Release struct {
	Version   string
	Precision string
	Compact   bool
}

// Server is one node. Its methods are safe for concurrent use.
type Server struct {
	t           testing.TB
	release     Release
	connections sync.WaitGroup

	mu sync.Mutex
	// running ends when the server stops, and takes the connections with it.
	running    context.Context
	stop       context.CancelFunc
	frozen     bool
	script     func(Request) Reply
	password   string
	refusal    int32
	loginDelay time.Duration
	requests   []Request
	logins     []Login
}

// Login is one attempt to open a session.
type Login struct {
	At      time.Time
	Refused bool
}

// New starts a server that runs until the test ends. It takes any user with the password root.
// Until it gets a script, it refuses every statement.
func New(t testing.TB, release Release) *Server {
	release.Version = cmp.Or(release.Version, "2.0.1-beta")
	release.Precision = cmp.Or(release.Precision, "ms")
	s := &Server{t: t, release: release, password: "root", refusal: statusWrongPassword}
	s.script = func(Request) Reply { return Reply{Status: 701, Message: "The server has no script"} }
	s.running, s.stop = context.WithCancel(t.Context())
	t.Cleanup(s.connections.Wait)
	return s
}

// Script lets script answer every later statement. Sessions call it concurrently.
func (s *Server) Script(script func(Request) Reply) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.script = script
}

// SetPassword applies to later logins. Open sessions go on working, as they do in IoTDB.
func (s *Server) SetPassword(password string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.password = password
}

// SetRefusal sets the status with which later logins are refused.
func (s *Server) SetRefusal(status int32) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.refusal = status
}

// SetLoginDelay makes every later login take that long.
func (s *Server) SetLoginDelay(delay time.Duration) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.loginDelay = delay
}

// Stop drops all connections and refuses new ones, like a process that was killed.
func (s *Server) Stop() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stop()
}

// Freeze keeps and accepts connections but sends nothing more, like a process that hangs.
func (s *Server) Freeze() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.frozen = true
}

// Restart drops all connections and serves new ones.
func (s *Server) Restart() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stop()
	s.frozen = false
	s.running, s.stop = context.WithCancel(s.t.Context())
}

// Requests returns the statements so far that hold the text.
func (s *Server) Requests(text string) (matching []Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, request := range s.requests {
		if strings.Contains(request.SQL, text) {
			matching = append(matching, request)
		}
	}
	return matching
}

// Logins returns the logins so far.
func (s *Server) Logins() []Login {
	s.mu.Lock()
	defer s.mu.Unlock()
	return append([]Login(nil), s.logins...)
}

func (s *Server) login(password string) (code int32, delay time.Duration) {
	s.mu.Lock()
	defer s.mu.Unlock()
	refused := password != s.password
	s.logins = append(s.logins, Login{At: time.Now(), Refused: refused})
	if refused {
		return s.refusal, s.loginDelay
	}
	return statusSuccess, s.loginDelay
}

func (s *Server) answer(request Request) Reply {
	s.mu.Lock()
	s.requests = append(s.requests, request)
	script := s.script
	s.mu.Unlock()
	return script(request)
}

func (s *Server) state() (running context.Context, frozen bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.running, s.frozen
}
