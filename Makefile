# Targets: all (the default), demo, test, bench, eval, lint, man, models, clean. README.md says what each does.

BUILD ?= build
CFLAGS ?= -O3 -g
PKG_CONFIG ?= pkg-config
JOBS := $(shell getconf _NPROCESSORS_ONLN)

LIBRARY_MODULES := sndfile kissfft-float soxr jansson expat zlib uchardet libutf8proc
PROGRAM_MODULES := ncursesw portaudio-2.0 soundtouch opus fribidi libxxhash

# The Debian packages that `make demo` and `make test` install when they are missing.
BUILD_PACKAGES := gcc libc6-dev pkg-config libsndfile1-dev libkissfft-dev libsoxr-dev libjansson-dev \
	libexpat1-dev zlib1g-dev libuchardet-dev libutf8proc-dev libncurses-dev portaudio19-dev \
	libsoundtouch-dev libopus-dev libfribidi-dev libxxhash-dev
TEST_PACKAGES := libcmocka-dev tmux ncurses-term pulseaudio pulseaudio-utils libasound2-plugins \
	praat ffmpeg openssh-server openssh-client procps
BENCH_PACKAGES := sox aubio-tools sptk
EVAL_PACKAGES := sox libsox-fmt-mp3 praat aubio-tools sptk python3-numpy python3-mir-eval python3-mido
LINT_PACKAGES := clang clang-format clang-tidy mandoc shellcheck

LIBRARY_FOLDERS := base dsp io io/formats pitch mode contour harmony
PROGRAM_FOLDERS := document play ui ui/commands ui/panes ui/views cli

LIBRARY_SOURCES := $(wildcard $(LIBRARY_FOLDERS:%=src/%/*.c))
PROGRAM_SOURCES := $(wildcard $(PROGRAM_FOLDERS:%=src/%/*.c))
SUPPORT_SOURCES := $(wildcard tests/support/*.c)
TEST_SOURCES := $(wildcard tests/*/*_test.c)
ASSETS := $(sort $(wildcard assets/*))
ALL_C := $(shell find src tests -name '*.c')
ALL_HEADERS := $(shell find include src tests -name '*.h')

objects = $(1:%.c=$(BUILD)/%.o)
LIBRARY_OBJECTS := $(call objects,$(LIBRARY_SOURCES)) $(BUILD)/assets.o
TESTS := $(TEST_SOURCES:%.c=$(BUILD)/%)

# Other projects' headers count as the system's, so that our warnings stay ours.
MODULE_FLAGS := $(patsubst -I%,-isystem %,$(filter-out -D_XOPEN_SOURCE=% -D_DEFAULT_SOURCE, \
	$(shell $(PKG_CONFIG) --cflags $(LIBRARY_MODULES) $(PROGRAM_MODULES) 2>/dev/null)))
LIBRARY_LIBS = $(shell $(PKG_CONFIG) --libs $(LIBRARY_MODULES)) -pthread -lm
PROGRAM_LIBS = $(shell $(PKG_CONFIG) --libs $(PROGRAM_MODULES)) -lSoundTouchDll $(LIBRARY_LIBS)

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla \
	-Wno-missing-field-initializers -Wno-format-truncation -Wno-unknown-warning-option
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -D_DARWIN_C_SOURCE -D_FILE_OFFSET_BITS=64 \
	-Iinclude -Isrc -Itests $(MODULE_FLAGS)
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(WERROR) -pthread -fPIC -fvisibility=hidden -fno-math-errno \
	-fno-trapping-math -ffp-contract=fast $(CPPFLAGS) $(CFLAGS) -MMD -MP

.PHONY: all demo test bench eval lint run-lint man models clean libraries
.SECONDARY:
.DELETE_ON_ERROR:

all: $(BUILD)/tropos $(BUILD)/libtropos.a

libraries:
	@$(PKG_CONFIG) --exists --print-errors $(LIBRARY_MODULES) $(PROGRAM_MODULES) || { \
		echo 'Libraries are missing. `make demo` installs them on Debian and Ubuntu:'; \
		echo '  $(BUILD_PACKAGES)'; exit 1; }

$(BUILD)/%.o: %.c Makefile | libraries
	@mkdir -p $(@D)
	@echo 'cc $<'
	@$(COMPILE) -c -o $@ $<

$(BUILD)/assets.c: src/make/embed-assets.sh assets $(ASSETS)
	@mkdir -p $(@D)
	@sh $< $(ASSETS) >$@

$(BUILD)/assets.o: $(BUILD)/assets.c
	@$(COMPILE) -c -o $@ $<

$(BUILD)/libtropos.a: $(LIBRARY_OBJECTS)
$(BUILD)/program.a: $(call objects,$(PROGRAM_SOURCES))
$(BUILD)/support.a: $(call objects,$(SUPPORT_SOURCES))
$(BUILD)/%.a:
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/tropos: $(BUILD)/src/main.o $(BUILD)/program.a $(BUILD)/libtropos.a
	@echo 'link $@'
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(PROGRAM_LIBS)

$(BUILD)/tests/%: $(BUILD)/tests/%.o $(BUILD)/support.a $(BUILD)/program.a $(BUILD)/libtropos.a
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(PROGRAM_LIBS) $(shell $(PKG_CONFIG) --libs cmocka)

# The test of saving stands between the program and these calls, to make each one fail.
$(BUILD)/tests/document/saving_test: LDFLAGS += -Wl,--wrap=open64,--wrap=write,--wrap=fsync,--wrap=rename

$(BUILD)/bench: $(call objects,$(wildcard tests/bench/*.c)) $(BUILD)/support.a $(BUILD)/program.a $(BUILD)/libtropos.a
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(PROGRAM_LIBS) $(shell $(PKG_CONFIG) --libs cmocka)

# These install first and then call make again, which asks pkg-config afresh.
demo:
	@sh src/make/install-packages.sh $(BUILD_PACKAGES)
	@$(MAKE) --no-print-directory -j$(JOBS) all
	$(BUILD)/tropos demo

test:
	@sh src/make/install-packages.sh $(BUILD_PACKAGES) $(TEST_PACKAGES)
	@$(MAKE) --no-print-directory -j$(JOBS) all $(TESTS)
	@sh tests/run $(BUILD) $(TESTS)

# ONLY=word runs the benchmarks whose names hold that word.
bench:
	@sh src/make/install-packages.sh $(BUILD_PACKAGES) $(TEST_PACKAGES) $(BENCH_PACKAGES)
	@$(MAKE) --no-print-directory -j$(JOBS) all $(BUILD)/bench
	@TROPOS=$(abspath $(BUILD)/tropos) $(BUILD)/bench $(ONLY)

# DATA is a folder of the data sets, laid out as man/tropos-figures.7 says. ONLY works as above.
eval:
	@test -d '$(DATA)' || { echo 'usage: make eval DATA=folder [ONLY=word]'; exit 2; }
	@sh src/make/install-packages.sh $(BUILD_PACKAGES) $(EVAL_PACKAGES)
	@$(MAKE) --no-print-directory -j$(JOBS) all
	@DATA='$(DATA)' TROPOS=$(abspath $(BUILD)/tropos) /usr/bin/python3 tests/eval/evaluate.py $(ONLY)

lint:
	@sh src/make/install-packages.sh $(BUILD_PACKAGES) $(TEST_PACKAGES) $(LINT_PACKAGES)
	@$(MAKE) --no-print-directory -k -j$(JOBS) run-lint

run-lint: $(ALL_C:%.c=$(BUILD)/%.tidy)
	@clang-format --dry-run -Werror $(ALL_C) $(ALL_HEADERS)
	@mandoc -Tlint -Wwarning man/*
	@shellcheck .ci/run tests/run src/make/*.sh

$(BUILD)/%.tidy: %.c .clang-tidy $(ALL_HEADERS)
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(LANGUAGE) $(WARNINGS) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

man: $(BUILD)/tropos
	$(BUILD)/tropos commands -o man/tropos-commands.7

# The shipped models, from DATA as `make eval` has it.
models: $(BUILD)/tropos
	@test -d '$(DATA)' || { echo 'usage: make models DATA=folder'; exit 2; }
	$(BUILD)/tropos train makam '$(DATA)/makam/index.csv' -o assets/makam.model

clean:
	rm -rf $(BUILD)

-include $(ALL_C:%.c=$(BUILD)/%.d)
