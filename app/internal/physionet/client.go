package physionet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"ecgdesk/app/internal/userdir"
)

const (
	defaultServer = "https://physionet.org"
	// ServerVariable is the environment variable that names a mirror, for the
	// window and the command alike.
	ServerVariable = "ECGDESK_PHYSIONET"

	attempts = 5
	// patience is how long a silent server is waited for.
	patience = 30 * time.Second
)

// Client fetches from one server into one folder.
type Client struct {
	// Force allows a file that was not fetched by this package to be replaced.
	Force bool

	server *url.URL
	folder string
	http   *http.Client
	// pause is the wait before the second attempt. It doubles with each further one.
	pause, patience time.Duration
}

// NewClient returns a client. An empty server is the one that [ServerVariable]
// names, or PhysioNet itself. An empty folder is the user's cache.
func NewClient(server, folder string) (*Client, error) {
	server = cmp.Or(server, os.Getenv(ServerVariable), defaultServer)
	address, err := url.Parse(server)
	if err != nil || address.Host == "" || address.Scheme != "http" && address.Scheme != "https" {
		return nil, fmt.Errorf("%q is not a server's address; write one such as %s", server, defaultServer)
	}
	if folder == "" {
		cache, err := userdir.Cache()
		if err != nil {
			return nil, err
		}
		folder = filepath.Join(cache, "physionet")
	}
	if address.Path == "" {
		address.Path = "/"
	}
	c := &Client{server: address, folder: folder, pause: 250 * time.Millisecond, patience: patience}
	c.http = &http.Client{
		// Compression would make the byte ranges of a resumed file meaningless.
		Transport:     &http.Transport{Proxy: http.ProxyFromEnvironment, DisableCompression: true, MaxIdleConnsPerHost: parallel, IdleConnTimeout: patience},
		CheckRedirect: c.checkRedirect,
	}
	return c, nil
}

// Host returns the name of the server.
func (c *Client) Host() string { return c.server.Host }

// refusal is an answer that asking again would not change.
type refusal struct{ error }

func (r refusal) Unwrap() error { return r.error }

var errNotFound = errors.New("it is not on the server")

func (c *Client) checkRedirect(next *http.Request, earlier []*http.Request) error {
	const most = 5
	if next.URL.Host != c.server.Host || next.URL.Scheme != c.server.Scheme || len(earlier) > most {
		return refusal{fmt.Errorf("the server sends the request on to %s, which is not followed; name that server if you trust it", next.URL.Host)}
	}
	return nil
}

// busyError is a passing failure of the server, which may say how long to wait.
type busyError struct {
	status string
	wait   time.Duration
}

func (e busyError) Error() string { return "the server answers " + e.status }

// get asks for a file from a byte on, and hands a good answer to read. It gives
// up on a server that falls silent, however long the whole takes.
func (c *Client) get(ctx context.Context, address *url.URL, from int64, read func(*http.Response, io.Reader) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	silence := time.AfterFunc(c.patience, func() { cancel(errors.New("the server stopped answering")) })
	defer silence.Stop()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address.String(), nil)
	if err != nil {
		return refusal{err}
	}
	if request.Header.Set("User-Agent", "ecgdesk"); from > 0 {
		request.Header.Set("Range", fmt.Sprintf("bytes=%d-", from))
	}
	response, err := c.http.Do(request)
	if err == nil {
		defer func() { _ = response.Body.Close() }()
		if err = checkStatus(response); err == nil {
			err = read(response, watchedReader{response.Body, func() { silence.Reset(c.patience) }})
		}
	}
	if urlErr, ok := errors.AsType[*url.Error](err); ok {
		err = urlErr.Err
	}
	if err != nil && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

func checkStatus(response *http.Response) error {
	switch code := response.StatusCode; {
	case code == http.StatusOK, code == http.StatusPartialContent, code == http.StatusRequestedRangeNotSatisfiable:
		return nil
	case code == http.StatusNotFound:
		return refusal{errNotFound}
	case code == http.StatusUnauthorized, code == http.StatusForbidden:
		return refusal{errors.New("the server asks for an account, and only open databases can be fetched; download it in a browser")}
	case code >= http.StatusInternalServerError, code == http.StatusTooManyRequests, code == http.StatusRequestTimeout:
		const longestWait = 30
		seconds, _ := strconv.Atoi(response.Header.Get("Retry-After"))
		return busyError{response.Status, time.Duration(min(seconds, longestWait)) * time.Second}
	default:
		return refusal{errors.New("the server answers " + response.Status)}
	}
}

type watchedReader struct {
	io.Reader
	alive func()
}

func (w watchedReader) Read(data []byte) (int, error) {
	defer w.alive()
	return w.Reader.Read(data)
}

// retry repeats a step that fails in a passing way. An attempt that got further
// than any before does not count, so a poor line still finishes a long file.
func (c *Client) retry(ctx context.Context, step func() (advanced bool, err error)) error {
	for failures := 1; ; failures++ {
		advanced, err := step()
		if advanced {
			failures = 1
		}
		_, refused := errors.AsType[refusal](err)
		if err == nil || refused || ctx.Err() != nil || failures == attempts || isOffline(err) && failures > 1 {
			return cmp.Or(ctx.Err(), err)
		}
		wait := c.pause << (failures - 1)
		if busy, ok := errors.AsType[busyError](err); ok {
			wait = max(wait, busy.wait)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(wait):
		}
	}
}

func isOffline(err error) bool {
	operation, ok := errors.AsType[*net.OpError](err)
	return ok && (operation.Op == "dial" || operation.Op == "proxyconnect")
}

// explain turns the failure to fetch something into a sentence.
func (c *Client) explain(what string, err error) error {
	_, refused := errors.AsType[refusal](err)
	switch {
	case err == nil, errors.Is(err, context.Canceled):
		return err
	case isOffline(err):
		cause := err.Error()[strings.LastIndex(err.Error(), ": ")+1:]
		return fmt.Errorf("cannot reach %s for %s (%s): this computer may be offline; check the connection and try again", c.server.Host, what, strings.TrimSpace(cause))
	case refused:
		return fmt.Errorf("cannot fetch %s from %s: %w", what, c.server.Host, err)
	default:
		return fmt.Errorf("cannot fetch %s from %s: %w; try again later, and it goes on where it stopped", what, c.server.Host, err)
	}
}
