# Only Go and make are needed, except by lint and typecheck. Tests and benchmarks that
# use public data look for it in the folder that PRECEDENT_DATA names.

GO ?= go
GOLANGCI_LINT ?= golangci-lint
TSC ?= tsc
DIST_PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
PGO ?= auto

.PHONY: build test api lint typecheck bench reproduce dist cross

build:
	$(GO) build -o bin/ ./cmd/precedent

# Without the profile and paths, the tests that build the program elsewhere share what has been compiled.
test:
	$(GO) test -trimpath -pgo=off ./...

# Adds what is new to api.txt. It takes nothing out.
api:
	$(GO) test -trimpath -pgo=off ./cmd/precedent -run '^TestAPI$$' -record

lint:
	$(GOLANGCI_LINT) run ./...

# The page's scripts are served as they are written. This only checks their JSDoc types.
typecheck:
	$(TSC) --project internal/server/page

# For example: make bench SECTIONS=quality,speed BENCH_DIR=/var/tmp/bench
# "go run ./bench -help" lists the sections, and what BENCH_FLAGS can hold.
# It has the program's profile, since some sections call the library.
bench: build
	$(GO) build -pgo=cmd/precedent/default.pgo -o bin/ ./bench
	@bin/bench -binary bin/precedent -sections '$(SECTIONS)' -dir '$(BENCH_DIR)' $(BENCH_FLAGS)

# The papers' comparisons. It takes the same variables.
reproduce: override BENCH_FLAGS += -reproduce
reproduce: bench

# Archives and their checksums, in dist/. For example: make dist VERSION=v1.0.0 DIST_PLATFORMS=linux/amd64 PGO=off
dist:
	rm -rf dist
	CGO_ENABLED=0 $(GO) run -trimpath ./internal/dist -go '$(GO)' -version '$(VERSION)' -pgo '$(PGO)' -output dist $(DIST_PLATFORMS)

# One platform that is neither Unix nor amd64 compiles the files that the tests here do not.
cross:
	CGO_ENABLED=0 GOOS=windows GOARCH=arm64 $(GO) build -trimpath -pgo=off ./...
