# Tools and build output live outside the checkout, so that a fresh clone starts warm.
export SCENARIST_CACHE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/scenarist
export CARGO_TARGET_DIR ?= $(SCENARIST_CACHE)/target
export PATH := $(SCENARIST_CACHE)/bin:$(SCENARIST_CACHE)/venv/bin:$(CURDIR)/node_modules/.bin:$(PATH)
# With its default shell, make would look for commands on the PATH that it started with.
SHELL := bash

PORT ?= 8080
WASM := --target wasm32-unknown-unknown
# The page's profile in .cargo/config.toml builds the standard library too, for size.
TRUNK := RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_abort CARGO_UNSTABLE_BUILD_STD_FEATURES=optimize_for_size \
  CARGO_UNSTABLE_PANIC_IMMEDIATE_ABORT=true CARGO_UNSTABLE_PROFILE_RUSTFLAGS=true trunk

.PHONY: serve dist test lint test-native test-browser test-binaries check-firmware bench cli check-install build-tools test-tools
.NOTPARALLEL:

serve: dist
	@echo "Scenarist is at http://localhost:$(PORT)/"
	@$(TRUNK) --log warn serve --release --locked --port $(PORT)

dist: build-tools
	$(TRUNK) build --release --locked
	@scripts/check-size.sh

cli: build-tools
	cargo build --release --locked --package scenarist-cli
	@echo "The command line is $(CARGO_TARGET_DIR)/release/scenarist"

check-install: build-tools
	scripts/check-install.sh

# The page's build keeps only one core busy, so the native tests run beside it.
test: lint test-binaries
	$(MAKE) dist & page=$$!; $(MAKE) test-native; native=$$?; wait $$page && exit $$native
	playwright test

lint: test-tools
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets --test firmware -- -D warnings
	cargo clippy --locked --workspace --exclude scenarist-cli --all-targets $(WASM) -- -D warnings
	tsc
	tsc --project src/browser/offline
	tsc --project scripts
	eslint --max-warnings 0
	stylelint 'style/*.css'
	html-validate index.html
	shellcheck scripts/*.sh .ci/run
	ruff check tests bench
	ruff format --check tests bench
	RUST_LOG=warn taplo lint --no-schema
	markdownlint-cli2 README.md 'docs/**/*.md'

test-native: test-tools
	cargo test --locked --workspace

test-browser: test-binaries dist
	playwright test

# This also leaves the command line that the browser tests use. `cargo build` would compile it again, with other features.
test-binaries: test-tools
	cargo test --locked --workspace --no-run

check-firmware: export RD_IMAGES := $(abspath $(RD_IMAGES))
check-firmware:
	@scripts/check-images.sh
	$(MAKE) test-tools
	cargo test --locked --workspace --test firmware -- --nocapture
	$(MAKE) dist
	playwright test --config tests/firmware

bench: test-tools dist cli
	playwright test --config bench

build-tools:
	@scripts/setup.sh build

test-tools:
	@scripts/setup.sh test
