package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"lemshub/core/outfile"
)

// grace is how long work has to end by itself after an interrupt. Stepping and tools do; loading and translating
// do not look up.
const grace = 500 * time.Millisecond

// interruptibly does the work and returns its exit status, or gives it up soon after an interrupt.
func (c console) interruptibly(work func(context.Context) error) int {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	// A later interrupt ends the process without cleaning up. The pause is for timeout(1), which signals twice.
	context.AfterFunc(ctx, func() { time.AfterFunc(2*grace, stop) })

	status, abandoned := make(chan int, 1), make(chan struct{})
	go func() { status <- c.statusOf(func() error { return work(ctx) }) }()
	go func() {
		<-ctx.Done()
		time.Sleep(grace)
		outfile.Abandon()
		close(abandoned)
	}()
	select {
	case s := <-status:
		return s
	case <-abandoned:
		return c.statusOf(ctx.Err)
	}
}
