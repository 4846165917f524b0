# One make run builds everything. Each folder's local.mk lists its programs and their unit tests.
ACLOCAL_AMFLAGS = -I build-aux/m4
AM_CPPFLAGS = -include config.h -I$(srcdir) $(CUPS_CFLAGS) $(CMOCKA_CFLAGS)
AM_CFLAGS = -std=c11 $(WARNINGS)
ARFLAGS = cr

# Only the shared library needs libtool, which takes longer to start than most files to compile.
LINK = $(CCLD) $(AM_CFLAGS) $(CFLAGS) $(AM_LDFLAGS) $(LDFLAGS) -o $@

bin_PROGRAMS =
cupsfilter_PROGRAMS =
noinst_LIBRARIES =
dist_man_MANS =
CLEANFILES =
EXTRA_DIST = LICENSE README.md demo docs macos samples scripts setup.cfg tests

unit_tests =
unit_libs = jpl/libcore.a $(CMOCKA_LIBS)
check_PROGRAMS = $(unit_tests)
TESTS = $(unit_tests)

# Only scripts/fuzz builds these, with clang.
fuzzers =
fuzz_flags = -fsanitize=fuzzer
EXTRA_PROGRAMS = $(fuzzers)

include jpl/local.mk
include imaging/local.mk
include delivery/local.mk
include document/local.mk
include spooler/local.mk
include filter/local.mk
include backend/local.mk
include ppd/local.mk
include tools/local.mk
include app/local.mk
include tests/local.mk

# For ./check, which runs the unit tests through pytest so as to count all tests together.
.PHONY: test-programs
test-programs: $(check_PROGRAMS)
	@printf '%s\n' $(unit_tests) >unit-tests.txt
CLEANFILES += unit-tests.txt

.PHONY: fuzzers
fuzzers: $(fuzzers)

# ./check cannot be in EXTRA_DIST, where make would take it for the target. The folders there bring
# along whatever was built inside them.
dist-hook:
	cp -p $(srcdir)/check $(distdir)
	chmod -R u+w $(distdir)
	cd $(distdir) && rm -f $(check_PROGRAMS) $(EXTRA_PROGRAMS) && \
	find . \( -name __pycache__ -o -name .deps -o -name .libs -o -name .dirstamp -o -name '*.o' \
	    -o -name '*.log' -o -name '*.trs' \) -prune -exec rm -rf {} +
