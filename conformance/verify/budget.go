package verify

import (
	"context"
	"errors"
	"time"
)

// errBudget ends a run at the end of its time.
var errBudget = errors.New("the time budget is spent")

// purse is what is left of a time budget.
type purse time.Duration

// spend does some work, which is ended when it has used a share of what is left.
func (p *purse) spend(ctx context.Context, share float64, work func(context.Context) error) error {
	if *p <= 0 {
		return errBudget
	}
	started := time.Now()
	ctx, cancel := context.WithTimeoutCause(ctx, time.Duration(share*float64(*p)), errBudget)
	defer cancel()
	err := work(ctx)
	*p -= purse(time.Since(started))
	if errors.Is(err, context.DeadlineExceeded) {
		return context.Cause(ctx)
	}
	return err
}
