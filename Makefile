# Only Go and make are needed, except by lint and typecheck. Tests and benchmarks that
# use public data look for it in the folder that PRECEDENT_DATA names.

GO ?= go
GOLANGCI_LINT ?= golangci-lint
TSC ?= tsc
PLATFORMS ?= linux/amd64 darwin/arm64 windows/amd64

.PHONY: build test lint typecheck bench reproduce cross $(PLATFORMS)

build:
	$(GO) build -o bin/ ./cmd/precedent

# Without the profile, tests and the cross check share what has been compiled.
test:
	$(GO) test -pgo=off ./...

lint:
	$(GOLANGCI_LINT) run ./...

# The page's scripts are served as they are written. This only checks their JSDoc types.
typecheck:
	$(TSC) --project internal/server/page

# For example: make bench SECTIONS=quality,speed BENCH_DIR=/var/tmp/bench
# "go run ./bench -help" lists the sections, and what BENCH_FLAGS can hold.
bench: build
	$(GO) build -o bin/ ./bench
	@bin/bench -binary bin/precedent -sections '$(SECTIONS)' -dir '$(BENCH_DIR)' $(BENCH_FLAGS)

# The papers' comparisons. It takes the same variables.
reproduce: override BENCH_FLAGS += -reproduce
reproduce: bench

cross: $(PLATFORMS)

$(PLATFORMS):
	CGO_ENABLED=0 GOOS=$(@D) GOARCH=$(@F) $(GO) build -pgo=off -o bin/$(@D)-$(@F)/ ./cmd/precedent
