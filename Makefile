# make            build libfilon, the filon command and filond, in build/
# make run        install what is missing, build, and start the daemon (flags go in ARGS=)
# make test       install what is missing, build, and run the tests
# make python     build the engine of the Python package, in place
#
# The tests' targets are in tests/tests.mk, and those that install and package in docker/install.mk.
# CC, CXX, CPPFLAGS, CFLAGS, CXXFLAGS and LDFLAGS are honoured. PORTABLE=1 leaves out AVX.

BUILD ?= build
CFLAGS ?= -O3 -g
CXXFLAGS ?= $(CFLAGS)
PKG_CONFIG ?= pkg-config

VERSION := $(shell sed -n 's/.*FILON_VERSION "\(.*\)"/\1/p' core/filon.h)
SONAME := libfilon.so.$(firstword $(subst ., ,$(VERSION)))

WARNINGS := -Wall -Wextra -Wshadow $(WERROR)
# The exact sums and products in core rely on each operation being rounded as it is written.
ARITHMETIC := -fno-fast-math -ffp-contract=off -fno-math-errno
# A later -fno-fast-math undoes only part of these. On a link line they also add start-up code that
# changes the arithmetic of the whole process, as by flushing subnormal numbers to zero.
FAST_MATH := -ffast-math -funsafe-math-optimizations -ffinite-math-only -fcx-limited-range \
    -fcx-fortran-rules -ffp-model=fast -mdaz-ftz -mpc32 -mpc64
$(foreach flags,CC CXX CPPFLAGS CFLAGS CXXFLAGS LDFLAGS, \
    $(eval override $(flags) := $$(patsubst -Ofast,-O3,$$(filter-out $(FAST_MATH),$$($(flags))))))
COMPILE = $(CC) -std=c11 -pthread -D_GNU_SOURCE $(INCLUDES) $(CPPFLAGS) $(WARNINGS) $(CFLAGS) \
    $(ARITHMETIC) $(EXTRA) -MMD -MP -c $< -o $@
COMPILE_CXX = $(CXX) -std=c++17 $(INCLUDES) $(CPPFLAGS) $(WARNINGS) $(CXXFLAGS) $(ARITHMETIC) $(EXTRA) \
    -MMD -MP -c $< -o $@
INCLUDES = -Icore $(shell $(PKG_CONFIG) --cflags fftw3 gsl)
APPLE := $(findstring -apple-,$(shell $(CC) -dumpmachine 2>/dev/null))
CXX_RUNTIME ?= $(if $(APPLE),-lc++,-lstdc++)
# FFTW keeps calling the lock that core/rule/planner.c installs, so dlclose must not unload it.
STAY_LOADED := $(if $(APPLE),,-Wl,-z,nodelete)
CORE_LIBS = -lfftw3_threads $(shell $(PKG_CONFIG) --libs fftw3 gsl) $(CXX_RUNTIME) -lm -pthread \
    $(STAY_LOADED)
# Arb is a part of FLINT from version 3. It has no static library, so libfilon.a must link without
# it, and gives up its one file that needs Arb only to a program that asks.
ARB_LIBS ?= $(if $(filter /%,$(shell $(CC) -print-file-name=libflint-arb.so)),-lflint-arb) -lflint -lgmp
WITH_ARB = -u $(if $(APPLE),_)filon_arb $(ARB_LIBS)
SERVER_INCLUDES = -Iserver $(shell $(PKG_CONFIG) --cflags libmicrohttpd jansson zlib)
SERVER_LIBS = $(shell $(PKG_CONFIG) --libs libmicrohttpd jansson zlib) $(WITH_ARB) $(CORE_LIBS)
# For targets that install packages first, since pkg-config must be asked after that.
SUBMAKE = $(MAKE) --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

.PHONY: all run clean
.DELETE_ON_ERROR:
all: $(BUILD)/filon $(BUILD)/filond $(BUILD)/libfilon.a $(BUILD)/libfilon.so

run:
	@docker/need-packages build
	@$(SUBMAKE) all
	exec $(BUILD)/filond $(ARGS)

clean:
	rm -rf $(BUILD)

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE)

# ---- libfilon. engine.c and composite.c are compiled once for each width and instruction set.

ENGINES := scalar pair
ifneq ($(if $(PORTABLE),,$(filter x86_64-%,$(shell $(CC) -dumpmachine 2>/dev/null))),)
ENGINES += fma avx2 avx512
$(BUILD)/core/moments/dispatch.o $(BUILD)/core/lanes/dispatch.o: EXTRA += -DFILON_X86_ENGINES
endif
# Left to itself, GCC pairs real with imaginary parts, and its shuffles lengthen the recurrences.
# So do the register moves between one step and the next, which unrolling removes.
ENGINE_scalar := -DLANES=1 -fno-tree-slp-vectorize -funroll-loops
ENGINE_pair := -DLANES=2
ENGINE_fma := $(ENGINE_scalar) -mavx2 -mfma
ENGINE_avx2 := -DLANES=4 -mavx2 -mfma
ENGINE_avx512 := -DLANES=8 -mavx512f -mavx512dq -mfma

ENGINE_OBJECTS := $(ENGINES:%=$(BUILD)/core/moments/engine-%.o)
# The composite rule and formulas have nodes in their lanes, so they need no build with one.
WIDE_ENGINES := $(filter-out scalar fma,$(ENGINES))
COMPOSITE_OBJECTS := $(WIDE_ENGINES:%=$(BUILD)/core/moments/composite-%.o)
LANE_OBJECTS := $(WIDE_ENGINES:%=$(BUILD)/core/lanes/engine-%.o)
CORE_OBJECTS := $(BUILD)/core/special/library.o $(ENGINE_OBJECTS) $(COMPOSITE_OBJECTS) $(LANE_OBJECTS) \
    $(patsubst %.c,$(BUILD)/%.o,$(filter-out %/engine.c %/composite.c,$(wildcard core/*/*.c core/*/*/*.c)))
$(CORE_OBJECTS): EXTRA += -fPIC -fvisibility=hidden
# pthread_cleanup_push then costs nothing, and a callback's longjmp leaves no handler dangling.
$(filter-out $(ENGINE_OBJECTS) $(COMPOSITE_OBJECTS) %/library.o,$(CORE_OBJECTS)): EXTRA += -fexceptions
# Boost.Math's templates are slow to compile, and their debugging information is vast.
$(BUILD)/core/special/library.o: EXTRA += -O2 -g0 -fvisibility-inlines-hidden
# The C++ library's templates ignore -fvisibility.
HIDE_TEMPLATES := $(if $(APPLE),,-Xlinker --version-script=core/exports.map)

$(ENGINE_OBJECTS): $(BUILD)/core/moments/engine-%.o: core/moments/engine.c
	@mkdir -p $(@D)
	$(COMPILE) -DENGINE=filon_engine_$* $(ENGINE_$*)

$(COMPOSITE_OBJECTS): $(BUILD)/core/moments/composite-%.o: core/moments/composite.c
	@mkdir -p $(@D)
	$(COMPILE) -DENGINE=filon_composite_$* $(ENGINE_$*)

$(LANE_OBJECTS): $(BUILD)/core/lanes/engine-%.o: core/lanes/engine.c
	@mkdir -p $(@D)
	$(COMPILE) -DENGINE=filon_lanes_$* $(ENGINE_$*)

$(BUILD)/libfilon.a: $(CORE_OBJECTS)
	rm -f $@
	$(AR) rcs $@ $^

NAME_LIBRARY := $(if $(APPLE),-install_name @rpath/$(SONAME),-Xlinker -soname=$(SONAME))
$(BUILD)/libfilon.so: $(CORE_OBJECTS)
	$(CC) -shared $(NAME_LIBRARY) $(HIDE_TEMPLATES) $(CFLAGS) $(LDFLAGS) $^ $(WITH_ARB) $(CORE_LIBS) -o $@
	ln -sf libfilon.so $(BUILD)/$(SONAME)

# ---- filond

SERVER_OBJECTS := $(BUILD)/server/encode/shortest.o \
    $(patsubst %.c,$(BUILD)/%.o,$(filter-out server/command/%,$(wildcard server/*/*.c)))
$(BUILD)/server/%.o: INCLUDES += $(SERVER_INCLUDES)
$(BUILD)/server/routes/assets.o: api/openapi.yaml $(wildcard server/explorer/*)

$(BUILD)/%.o: %.cc
	@mkdir -p $(@D)
	$(COMPILE_CXX)

$(BUILD)/filond: $(BUILD)/server/main.o $(SERVER_OBJECTS) $(BUILD)/libfilon.a
	$(CXX) $(CXXFLAGS) $(LDFLAGS) $^ $(SERVER_LIBS) -o $@

# ---- filon. It shares the daemon's service and encoder, and links nothing that libfilon does not.

COMMAND_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard server/command/*.c)) \
    $(filter $(BUILD)/server/service/% $(BUILD)/server/encode/%,$(SERVER_OBJECTS))

$(BUILD)/filon: $(COMMAND_OBJECTS) $(BUILD)/libfilon.a
	$(CXX) $(CXXFLAGS) $(LDFLAGS) $^ $(WITH_ARB) $(CORE_LIBS) -o $@

-include api/python/embedded/embedded.mk tests/tests.mk docker/install.mk
-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
