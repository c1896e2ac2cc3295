package shell

import (
	"context"
	"errors"
	"fmt"
	"log"
	"runtime/debug"
	"slices"
	"sync/atomic"

	"ecgdesk/app/internal/ui/host"
)

type runningJob struct {
	host.Job
	cancel context.CancelFunc
	// ended is closed when Work has returned.
	ended chan struct{}
	// dropped is set once nobody wants to hear of the job again.
	dropped bool
	percent atomic.Int32
}

// Go implements [host.Host].
func (s *Shell) Go(job host.Job) (cancel func()) {
	if last := s.keyed(job.Key); last != nil {
		last.dropped = true
		last.cancel()
	}
	ctx, stop := context.WithCancel(context.Background())
	running := &runningJob{Job: job, cancel: stop, ended: make(chan struct{})}
	s.jobs = append(s.jobs, running)
	readers, held := s.readers, s.held
	readers.Add(1)
	go func() {
		if held != nil && !job.Lasting {
			<-held
		}
		progress := func(done float64) {
			if percent := int32(100 * done); running.percent.Swap(percent) != percent && job.Title != "" {
				s.post(s.showJobs)
			}
		}
		_, err := guarded(func() (struct{}, error) { return struct{}{}, job.Work(ctx, progress) })
		readers.Done()
		close(running.ended)
		s.post(func() {
			cancelled := ctx.Err() != nil
			stop()
			s.finish(running, err, cancelled)
		})
	}()
	s.jobsChanged(running)
	return func() { s.drop(running) }
}

// Running implements [host.Host].
func (s *Shell) Running(key string) bool { return s.keyed(key) != nil }

func (s *Shell) keyed(key string) *runningJob {
	for _, job := range s.jobs {
		if key != "" && job.Key == key && !job.dropped {
			return job
		}
	}
	return nil
}

// guarded turns a panic into an error: a fault in one analysis must not take the
// window, and the user's place in the record, with it.
func guarded[T any](work func() (T, error)) (result T, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			log.Printf("%v\n%s", fault, debug.Stack())
			err = fmt.Errorf("a fault in %s stopped this work (%v); your labels are unharmed", Program, fault)
		}
	}()
	return work()
}

func (s *Shell) finish(job *runningJob, err error, cancelled bool) {
	s.jobs = slices.DeleteFunc(s.jobs, func(other *runningJob) bool { return other == job })
	if job.dropped {
		return
	}
	if cancelled && err != nil {
		err = context.Canceled
		s.Say("Cancelled: " + job.Title)
	}
	switch {
	case err == nil && job.Done != nil:
		job.Done()
	case err != nil && job.Failed != nil:
		job.Failed(err)
	case err != nil && !errors.Is(err, context.Canceled):
		s.ShowError(err)
	}
	s.jobsChanged(job)
}

func (s *Shell) drop(job *runningJob) {
	if !job.dropped && slices.Contains(s.jobs, job) {
		job.dropped = true
		job.cancel()
		s.jobsChanged(job)
	}
}

func (s *Shell) dropJobs(lastingToo bool) {
	for _, job := range s.jobs {
		if lastingToo || !job.Lasting {
			job.dropped = true
			job.cancel()
		}
	}
	if !lastingToo {
		s.showJobs()
	}
}

// unfinished returns the jobs whose results the user would miss on quitting.
func (s *Shell) unfinished() []*runningJob {
	return slices.DeleteFunc(slices.Clone(s.jobs), func(job *runningJob) bool {
		return job.dropped || !job.Lasting || job.Title == "" || job.Title == openingTitle
	})
}

func (s *Shell) jobsChanged(job *runningJob) {
	if job.Title != "" {
		s.showJobs()
		s.announce(host.JobsChanged)
	}
}

// shownJob returns the newest job that has a title, and how many have one.
func (s *Shell) shownJob() (newest *runningJob, count int) {
	for _, job := range s.jobs {
		if job.Title != "" && !job.dropped {
			newest, count = job, count+1
		}
	}
	return newest, count
}

func (s *Shell) showJobs() {
	switch job, count := s.shownJob(); {
	case job == nil:
		s.status.showJob("", 0)
	case count > 1:
		s.status.showJob(fmt.Sprintf("%s, and %d more", job.Title, count-1), int(job.percent.Load()))
	default:
		s.status.showJob(job.Title, int(job.percent.Load()))
	}
}

func (s *Shell) cancelShownJob() {
	if job, _ := s.shownJob(); job != nil {
		job.cancel()
	}
}

// Busy reports whether any job has yet to finish.
func (s *Shell) Busy() bool { return len(s.jobs) > 0 }
