# make test          the Check suites and the end-to-end tests
# make test-system   overload, HAProxy, the image, the packages, Fortran, Octave and Chromium; needs root
# make sanitize      the tests under ASan and UBSan, then under ThreadSanitizer
# make fuzz          the fuzz targets, for FUZZ_SECONDS each
# make soak          SOAK_REQUESTS mixed requests, each one checked
# make lint          the formatters, linters and type checkers
# make bench         the benchmark, beside GSL, libcubature and SciPy; ROWS= selects (see tests/bench/run.py)
# make battery       classical integrals, beside SciPy; ARGS=--kinds lists the shortfalls
# make paper         the paper's error tables and their plots, through the daemon
# make reference     recompute tests/reference

.PHONY: test test-unit test-e2e test-system sanitize fuzz soak lint bench battery paper reference

RUN_PYTHON = FILOND=$(BUILD)/filond PYTHONPATH=tests/support:tests/reference:api/python $(PYTHON)
PYTEST = $(RUN_PYTHON) -m pytest -q -p no:cacheprovider
FUZZ_SECONDS ?= 300
SOAK_REQUESTS ?= 1000000

$(BUILD)/tests/%.o: INCLUDES += $(SERVER_INCLUDES)

$(BUILD)/unit: $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/unit/*.c)) $(SERVER_OBJECTS) $(BUILD)/libfilon.a
	$(CXX) $(CXXFLAGS) $(LDFLAGS) -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup,--wrap=free \
	    $^ $(shell $(PKG_CONFIG) --libs check) $(SERVER_LIBS) -o $@

$(BUILD)/fuzz-%: $(BUILD)/tests/fuzz/%.o $(SERVER_OBJECTS) $(BUILD)/libfilon.a
	$(CXX) $(CXXFLAGS) $(LDFLAGS) -fsanitize=fuzzer $^ $(SERVER_LIBS) -o $@

$(BUILD)/bench-%: $(BUILD)/tests/bench/%.o $(BUILD)/libfilon.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(SERVER_LIBS) -o $@

$(BUILD)/bench-library: $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/bench/library/*.c)) $(BUILD)/libfilon.a
	$(CC) $(CFLAGS) $(LDFLAGS) -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free $^ -lcubature \
	    $(CORE_LIBS) -o $@

test:
	@docker/need-packages build test
	@$(SUBMAKE) all python $(BUILD)/unit
	@$(MAKE) --no-print-directory test-unit test-e2e

# The numerical suites run again on each narrower instruction set.
test-unit: $(BUILD)/unit
	$(BUILD)/unit
	@for isa in avx2 portable; do for suite in moments rule spline properties batch kernels identities honesty lanes special_lanes bounded; do \
	    FILON_ISA=$$isa CK_RUN_SUITE=$$suite $(BUILD)/unit >$(BUILD)/unit.log || \
	    { cat $(BUILD)/unit.log; exit 1; }; done; echo "FILON_ISA=$$isa passes too"; done

test-e2e: all python
	$(PYTEST) tests/e2e -m 'not slow'

test-system:
	@docker/need-packages build test plot deb system node
	@$(SUBMAKE) all python $(NODE_TOOLS)
	$(PYTEST) tests/e2e -m slow
	$(PYTEST) -s tests/system

sanitized = $(SUBMAKE) BUILD=$(BUILD)/$(1) CC=clang CXX=clang++ \
    CFLAGS="-O1 -g -fsanitize=$(2) -fno-sanitize-recover=all"

sanitize:
	@docker/need-packages build test fuzz
	@$(SUBMAKE) python
	$(call sanitized,asan,address$(comma)undefined) test-sanitized
	$(call sanitized,tsan,thread) test-sanitized

.PHONY: test-sanitized
test-sanitized: $(BUILD)/unit $(BUILD)/filon $(BUILD)/filond
	$(BUILD)/unit
	$(PYTEST) tests/e2e -m 'not library and not slow'

comma := ,
fuzz:
	@docker/need-packages build fuzz
	$(call sanitized,fuzz,fuzzer-no-link$(comma)address$(comma)undefined) \
	    $(BUILD)/fuzz/fuzz-formula $(BUILD)/fuzz/fuzz-request $(BUILD)/fuzz/fuzz-table
	for target in formula request table; do \
	    tests/fuzz/run $(BUILD)/fuzz $$target $(FUZZ_SECONDS) || exit 1; done

soak:
	@docker/need-packages build test
	@$(SUBMAKE) all
	$(RUN_PYTHON) tests/system/soak.py $(SOAK_REQUESTS)

NODE_TOOLS := $(BUILD)/node/node_modules
$(NODE_TOOLS): .ci/package.json
	mkdir -p $(@D) && cp $< $(@D)
	cd $(@D) && npm install --no-audit --no-fund --no-package-lock --ignore-scripts && touch node_modules

lint:
	@docker/need-packages build test plot lint mex node
	@$(SUBMAKE) $(NODE_TOOLS)
	C_INCLUDE_PATH=$$(mkoctfile -p OCTINCLUDEDIR) PYTHON=$(PYTHON) NODE_TOOLS=$(NODE_TOOLS) .ci/lint

bench:
	@docker/need-packages build test plot bench reference
	@$(SUBMAKE) all python $(BUILD)/bench-library $(BUILD)/bench-bare_server
	$(RUN_PYTHON) tests/bench/run.py $(BUILD) $(ROWS)

battery:
	@docker/need-packages build test reference
	@$(SUBMAKE) $(BUILD)/libfilon.so
	$(RUN_PYTHON) tests/battery/run.py $(BUILD)/libfilon.so $(ARGS)

paper:
	@docker/need-packages build test plot
	@$(SUBMAKE) all python
	$(RUN_PYTHON) tests/support/filond.py $(PYTHON) api/examples/paper.py $(BUILD)/paper.png

reference:
	@docker/need-packages reference
	$(PYTHON) tests/reference/generate.py
	$(PYTHON) tests/reference/special.py
	$(PYTHON) tests/reference/functions.py
	$(PYTHON) tests/reference/kernels.py
	$(PYTHON) tests/reference/integrals.py
