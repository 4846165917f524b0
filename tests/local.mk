.PHONY: bench
bench:
	@$(srcdir)/tests/bench/run

# ---- make check-cross: the unit tests that need only libc, on 32-bit ARM and big-endian s390x ----

cross_targets = arm-linux-gnueabihf s390x-linux-gnu
libraries_of = $(filter-out -lm,$(filter -l%,$($(subst -,_,$(subst /,_,$1))_LDADD)))
libc_tests = $(foreach test,$(unit_tests),$(if $(call libraries_of,$(test)),,$(test)))

# In cross/TARGET, cmocka is the header in tests/cross, so it adds no library.
.PHONY: check-cross check-libc
check-cross:
	set -e; for target in $(cross_targets); do \
	    echo "Testing on $$target"; mkdir -p cross/$$target; \
	    (cd cross/$$target; \
	     $(abs_srcdir)/configure -q --host=$$target --enable-werror --disable-jplsim \
	         --disable-app --without-documents --without-libpng --without-libusb \
	         CMOCKA_CFLAGS=-I$(abs_srcdir)/tests/cross CMOCKA_LIBS=' '; \
	     $(MAKE) -s check-libc EMULATOR="qemu-$${target%%-*} -L /usr/$$target"); \
	done

check-libc: $(libc_tests)
	@set -e; for test in $(libc_tests); do \
	    $(EMULATOR) $$test 2>$$test.log || { cat $$test.log; exit 1; }; echo "PASS: $$test"; \
	done

mostlyclean-local:
	rm -rf cross
