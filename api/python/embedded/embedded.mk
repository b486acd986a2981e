# make python   the engine of the Python package, for PYTHON, in api/python/filon
#
# It holds libfilon and server/service. pip builds it through backend.py.

.PHONY: python

# Debian's python3-* packages belong to Debian's own interpreter, which may not be first on PATH.
PYTHON ?= $(if $(wildcard /etc/debian_version),/usr/bin/python3,python3)
python_says = $(shell "$(PYTHON)" -c 'import sysconfig; print(sysconfig.$(1))')

EMBEDDED_SOURCES := $(wildcard server/service/*.c api/python/embedded/*.c)
EMBEDDED_OBJECTS := $(patsubst %,$(BUILD)/python/%.o,$(basename $(EMBEDDED_SOURCES)))
$(EMBEDDED_OBJECTS): EXTRA += -fPIC -fvisibility=hidden
$(EMBEDDED_OBJECTS): INCLUDES += -Iserver
$(BUILD)/python/api/%.o: INCLUDES += -isystem "$(call python_says,get_path("include"))"

$(BUILD)/python/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE)

# Its copy of libfilon stays private, whichever other one the process has loaded.
$(BUILD)/python/_engine.so: $(EMBEDDED_OBJECTS) $(BUILD)/libfilon.a
	$(CC) -shared -Wl,--exclude-libs,ALL $(CFLAGS) $(LDFLAGS) $^ $(WITH_ARB) $(CORE_LIBS) -o $@

python: $(BUILD)/python/_engine.so
	@install $< api/python/filon/_engine$(call python_says,get_config_var("EXT_SUFFIX"))
