package iotdb

import (
	"context"
	"crypto/sha256"
	"slices"
	"sync"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Recent releases lock an account at the fifth refusal within lockWindow. A login that works clears the count.
const (
	maxRefusedLogins = 4
	lockWindow       = 10*time.Minute + time.Second
)

// Accounts keeps logins from locking an account. A node counts refusals by user and client address,
// so all clients of a process must share one. The zero value is ready.
type Accounts struct {
	byName sync.Map
}

type accountName struct{ node, user string }

func (a *Accounts) of(name accountName) *account {
	found, _ := a.byName.LoadOrStore(name, &account{accountName: name, changed: make(chan struct{})})
	return found.(*account)
}

// passwordHash tells passwords apart, and may outlive the settings that held one.
type passwordHash = [sha256.Size]byte

type refusedLogin struct {
	at       time.Time
	password passwordHash
	err      *Error
}

// account is one user on one node.
type account struct {
	accountName

	mu       sync.Mutex
	refusals []refusedLogin
	// accepted is the password of the last login that worked, unless it has been refused since.
	accepted *passwordHash
	// running counts the logins under way. Each of them may yet be refused.
	running int
	// changed is closed and replaced when one of them ends.
	changed chan struct{}
}

// try calls login, unless its refusal could lock the account.
func (a *account) try(ctx context.Context, password string, login func() *Error) (err *Error) {
	hash := sha256.Sum256([]byte(password))
	for {
		wait, refused := a.admit(hash)
		if refused != nil {
			return refused
		}
		if wait == nil {
			break
		}
		select {
		case <-wait:
		case <-ctx.Done():
			return connectInterruption(ctx, messages.OtherLoginsSlow)
		}
	}
	err = login()
	a.record(hash, err)
	return err
}

// admit counts a login as running, or else returns what to wait for or why it may not run.
func (a *account) admit(password passwordHash) (wait <-chan struct{}, err *Error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.refusals = slices.DeleteFunc(a.refusals, func(r refusedLogin) bool { return time.Since(r.at) >= lockWindow })
	refusal := slices.IndexFunc(a.refusals, func(r refusedLogin) bool { return r.password == password })
	allowed := maxRefusedLogins
	if refusal >= 0 || a.running > 0 {
		allowed-- // The last try is kept for a corrected password.
	}
	if a.accepted != nil && *a.accepted != password {
		allowed-- // A mistake in one data source must not shut out those that work.
	}
	switch {
	case len(a.refusals)+a.running < allowed:
		a.running++
		return nil, nil
	case a.running > 0:
		return a.changed, nil
	}
	err = failure(Login, nil, messages.LoginHeldBack.With(a.user, a.node))
	if refusal >= 0 {
		cause := a.refusals[refusal].err
		err.Message, err.Code, err.Reason = messages.TwoSentences.With(cause.Message, err.Message), cause.Code, cause.Reason
	}
	return nil, err
}

func (a *account) record(password passwordHash, err *Error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	switch {
	case err == nil:
		a.refusals, a.accepted = nil, &password
	case err.Kind == Login:
		a.refusals = append(a.refusals, refusedLogin{time.Now(), password, err})
		if a.accepted != nil && *a.accepted == password {
			a.accepted = nil
		}
	}
	a.running--
	close(a.changed)
	a.changed = make(chan struct{})
}
