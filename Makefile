# docs/testing.md describes these targets. `make test` needs only Go, and no network.

FUZZ      ?= .
FUZZTIME  ?= 30s
BENCH     ?= .
BENCHTIME ?= 1s
COUNT     ?= 1
PROFILE   ?= Solve
MODELS    ?= 20000

STATICCHECK_VERSION := v0.8.2
STATICCHECK := $(CURDIR)/out/staticcheck-$(STATICCHECK_VERSION)/staticcheck

# Each is GOOS/GOARCH, with GOARM after it for 32-bit ARM: 5 is soft float and 7 hard float.
TARGETS := linux/amd64 linux/arm/5 linux/arm/7 linux/arm64 linux/386 linux/riscv64 linux/mipsle \
	windows/amd64 windows/arm64 darwin/amd64 darwin/arm64 js/wasm wasip1/wasm

.PHONY: test test-tags test-race test-targets test-long lint bench profile fuzz cross generate model size consume judge releases interop clean

test:
	go test ./...

test-tags:
	go test -tags purego ./...
	go test -tags noasm -short ./...

test-race:
	go test -race -short ./...

test-targets:
	bash .ci/targets

test-long:
	go test ./fuzz -v -timeout 1h -run 'TestGenerated|TestLongRuns' -problems 100000 -resolves 1000000

lint: $(STATICCHECK)
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	GOARCH=amd64 go vet ./...
	GOARCH=amd64 $(STATICCHECK) ./...
	GOARCH=arm64 go vet ./...
	GOARCH=arm64 $(STATICCHECK) ./...
	go vet -tags purego ./...
	$(STATICCHECK) -tags purego ./...
	go vet -tags interop ./qps
	$(STATICCHECK) -tags interop ./qps
	if [ -f bench/peers/go.mod ]; then cd bench/peers && go vet ./... && $(STATICCHECK) ./... && \
		go vet -tags openblas ./... && $(STATICCHECK) -tags openblas ./...; fi

$(STATICCHECK):
	GOBIN=$(@D) go install honnef.co/go/tools/cmd/staticcheck@$(STATICCHECK_VERSION)

bench:
	go test ./bench -run '^$$' -bench '$(BENCH)' -benchtime $(BENCHTIME) -count $(COUNT) -benchmem -timeout 0

profile:
	mkdir -p out
	go test ./bench -run '^$$' -bench '$(PROFILE)' -benchtime $(BENCHTIME) -o out/bench.test -cpuprofile out/cpu.pprof
	go tool pprof -top -nodecount 30 out/bench.test out/cpu.pprof

# Left alone, shrinking one new input can take a minute of the run.
fuzz:
	@set -e; tests=$$(go test ./fuzz -list '$(FUZZ)'); \
	targets=$$(echo "$$tests" | grep '^Fuzz') || { echo "no fuzz target matches $(FUZZ)"; exit 1; }; \
	for target in $$targets; do \
		echo "$$target"; go test ./fuzz -run '^$$' -fuzz "^$$target\$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 200x; \
	done

cross:
	@set -e; for target in $(TARGETS); do \
		echo "build $$target"; set -- $$(echo $$target | tr / ' '); \
		CGO_ENABLED=0 GOOS=$$1 GOARCH=$$2 GOARM=$$3 go build ./...; \
	done

generate:
	go generate ./...

model:
	bash .ci/model

size:
	bash .ci/size

consume:
	bash .ci/consume

judge:
	bash .ci/judge

releases:
	MODELS=$(MODELS) bash .ci/releases

# -count 1, because the cache of test results does not see the tools change.
interop:
	go test -tags interop -count 1 -run Tools ./qps

clean:
	rm -rf out qpsolve
