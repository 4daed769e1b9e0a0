// Package ratelimit is shared with other services.
package ratelimit

import (
	"time"

	"github.com/google/wire"
)

var Set = wire.NewSet(NewLimiter)

type Limiter struct{ ticks <-chan time.Time }

func NewLimiter() *Limiter { return &Limiter{ticks: time.Tick(100 * time.Millisecond)} }

func (l *Limiter) Allow() bool {
	select {
	case <-l.ticks:
		return true
	default:
		return false
	}
}
