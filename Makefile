PREFIX ?= /usr/local
GO ?= go
PYTHON ?= python3
# Where make build puts the binaries, and make install takes them from.
BIN ?= bin

COMMANDS := gengraph bipartize batchify ecolor verify
SOURCES := go.mod go.sum $(shell find cmd pkg -name '*.go' -o -name '*.s')
COMMIT := $(shell test -e .git && git describe --always --abbrev=12 --dirty --exclude '*')
WITH_BIN := PATH="$(abspath $(BIN)):$$PATH"
BATCHES := gengraph regular -n 16384 -d 1024 --order bursty | bipartize | batchify

.PHONY: build demo test test-python lint-python install uninstall dist bench bench-billion clean

build:
	CGO_ENABLED=0 $(GO) build -trimpath -ldflags '-s -w -X ecolor/cmd/internal/cli.commit=$(COMMIT)' -o '$(BIN)/' $(COMMANDS:%=./cmd/%)

# So that sudo make install needs no Go after make.
$(BIN)/ecolor: $(SOURCES)
	$(MAKE) build && touch '$@'

demo: build
	@export $(WITH_BIN); for run in '$(BATCHES) | ecolor --algorithm paper | verify' '$(BATCHES) | ecolor | verify'; do \
		echo "\$$ $$run" && bash -o pipefail -c "$$run" || exit; done

test:
	$(GO) test ./...

test-python: build
	cd python && $(WITH_BIN) $(PYTHON) -m pytest -q

lint-python:
	$(PYTHON) -m flake8 --config python/.flake8 .
	cd python && $(PYTHON) -m mypy --strict ecolor backend bench.py

install: $(BIN)/ecolor
	packaging/install.sh '$(BIN)' '$(BIN)' '$(DESTDIR)$(PREFIX)'

uninstall:
	cd '$(DESTDIR)$(PREFIX)' && rm -f share/man/man5/ecolor-stream.5 $(foreach c,$(COMMANDS),bin/$c share/man/man1/$c.1 \
		share/bash-completion/completions/$c share/zsh/site-functions/_$c share/fish/vendor_completions.d/$c.fish)

dist: build
	GO='$(GO)' MAKE='$(MAKE)' packaging/dist.sh '$(BIN)' dist

bench: build
	$(WITH_BIN) $(GO) run ./bench $(SECTIONS)

bench-billion: build
	$(WITH_BIN) $(GO) run ./bench billion

clean:
	rm -rf bin dist
