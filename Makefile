# "make run" builds and opens the demo; "make test" tests. docs/development.md lists the rest.

BUILD_PACKAGES  := gcc libc6-dev pkg-config libgl1-mesa-dev xorg-dev libxkbcommon-dev
WINDOW_PACKAGES := libgl1-mesa-dri libglx-mesa0
TEST_PACKAGES   := xvfb xauth xdotool openbox imagemagick x11-utils poppler-utils biosig-tools
PACKAGE_TOOLS   := dpkg-dev gcc-mingw-w64-x86-64-win32 binutils-mingw-w64-x86-64 imagemagick zip
LINTER          := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

# Tests run in their packages' folders, so the path must be absolute.
ifdef ECGDESK_DATA
override ECGDESK_DATA := $(shell cd "$(ECGDESK_DATA)" 2>/dev/null && pwd || echo "$(ECGDESK_DATA)")
export ECGDESK_DATA
endif

PREFIX ?= $(HOME)/.local

.PHONY: run build nogui install uninstall package test race lint vet linter fuzz bench accuracy accuracy-af accuracy-twelve-lead detector af models clean build-packages need-data

run: build
	./ecgdesk $(RECORD)

build: build-packages
	@test -e ecgdesk || echo "The first build compiles the OpenGL bindings, which takes a few minutes."
	go build -o ecgdesk .

nogui:
	CGO_ENABLED=0 go build -tags nogui -o build/ecgdesk .

install: build
	DESTDIR="$(DESTDIR)" .ci/install "$(PREFIX)"

uninstall:
	cd "$(DESTDIR)$(PREFIX)" && rm -rf bin/ecgdesk share/doc/ecgdesk share/applications/ecgdesk.desktop \
		share/icons/hicolor/scalable/apps/ecgdesk.svg

package: build-packages
	@.ci/system-packages $(PACKAGE_TOOLS)
	.ci/package

test: build-packages
	@.ci/system-packages $(TEST_PACKAGES)
	@test -n "$(ECGDESK_DATA)" || echo "Notice: ECGDESK_DATA is not set, so the tests on real recordings are skipped."
	go test -timeout 15m ./...

RACED := ./signal/chunk ./signal/internal/wfdb ./app/internal/analysis ./app/internal/review/... ./app/internal/physionet ./app/internal/ui/...

race: build-packages
	@.ci/system-packages $(TEST_PACKAGES)
	go test -race -timeout 30m $(RACED)

lint: vet linter
	go run $(LINTER) run

vet: build-packages
	go vet ./...
	CGO_ENABLED=0 go vet -tags nogui .

linter:
	go run $(LINTER) version

FUZZTIME ?= 5m

fuzz:
	for target in $$(grep -ro --include='*_test.go' '^func Fuzz[A-Za-z]*' . | sed 's|/[^/]*:func |:|'); do \
		go test -run '^$$' -fuzz "^$${target#*:}$$" -fuzztime $(FUZZTIME) "$${target%:*}" || exit; \
	done

bench: need-data build
	@.ci/system-packages time libsvm-tools $(TEST_PACKAGES)
	go run ./app/internal/bench -data "$(ECGDESK_DATA)"
	go test -p 1 -timeout 60m -run '^$$' -bench . -benchmem ./... | grep -Ev '^(\?|ok|PASS|goos|goarch|cpu)'

accuracy: need-data
	go run ./app/internal/accuracy/print -data "$(ECGDESK_DATA)"

accuracy-af: need-data
	go run ./app/internal/holter/af/train -data "$(ECGDESK_DATA)" -validate
	go run ./app/internal/holter/af/train -data "$(ECGDESK_DATA)" -test

accuracy-twelve-lead: need-data
	go run ./signal/waves/internal/accuracy -data "$(ECGDESK_DATA)"
	go run ./app/internal/diagnosis/internal/train -data "$(ECGDESK_DATA)"

af: need-data
	go run ./app/internal/holter/af/train -data "$(ECGDESK_DATA)" -o app/internal/holter/af/model.json

# The adaptive model reads this detector's beats, so rebuild it afterwards.
detector: need-data
	go run ./signal/qrs/internal/train -data "$(ECGDESK_DATA)" -o signal/qrs/internal/multilead/model.json

# The built-in beat models learn from DS1, the paced records 102 and 107, and svdb.
MITDB_TRAINING := 101 106 108 109 112 114 115 116 118 119 122 124 201 203 205 207 208 209 215 220 223 230 102 107
MODELS         ?= adaptive dwt-svm dwt-linear dwt-quadratic dwt-cubic dwt-rbf dwt-rr-svm \
	hermite-1nn hermite-mlp hermite-logistic hermite-logistic-l2 hermite-rr-svm \
	game game-simple rule-tree fuzzy-tree shape-som shape-svm shape-mlp shape-rbf

models: need-data nogui
	for model in $(MODELS); do \
		build/ecgdesk train $$model $(MITDB_TRAINING:%="$(ECGDESK_DATA)/mitdb/%") "$(ECGDESK_DATA)/svdb" \
			--annotator atr --force -o assets/models/$$model.model || exit; \
	done
	go run ./app/internal/diagnosis/internal/train -data "$(ECGDESK_DATA)" -o assets/models

clean:
	rm -rf ecgdesk build dist

build-packages:
	@.ci/system-packages $(BUILD_PACKAGES) $(WINDOW_PACKAGES)

need-data:
	@test -d "$(ECGDESK_DATA)/mitdb" || { echo "Set ECGDESK_DATA to the folder of public recordings; see docs/development.md." >&2; exit 1; }
