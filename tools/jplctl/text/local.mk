noinst_LIBRARIES += tools/jplctl/text/libtext.a
tools_jplctl_text_libtext_a_SOURCES = \
	tools/jplctl/text/compile.c tools/jplctl/text/compile.h \
	tools/jplctl/text/digits.c tools/jplctl/text/digits.h \
	tools/jplctl/text/guess.c tools/jplctl/text/guess.h \
	tools/jplctl/text/hex.c tools/jplctl/text/hex.h \
	tools/jplctl/text/listing.c tools/jplctl/text/listing.h \
	tools/jplctl/text/output.c tools/jplctl/text/output.h \
	tools/jplctl/text/overrun.c tools/jplctl/text/overrun.h \
	tools/jplctl/text/pbm.c tools/jplctl/text/pbm.h \
	tools/jplctl/text/place.c tools/jplctl/text/place.h \
	tools/jplctl/text/source.c tools/jplctl/text/source.h \
	tools/jplctl/text/statement.c tools/jplctl/text/statement.h \
	tools/jplctl/text/values.c tools/jplctl/text/values.h \
	tools/jplctl/text/words.c tools/jplctl/text/words.h

fuzzers += tests/fuzz/fuzz-text
tests_fuzz_fuzz_text_SOURCES = tests/fuzz/fuzz_text.c
tests_fuzz_fuzz_text_LDFLAGS = $(fuzz_flags)
tests_fuzz_fuzz_text_LDADD = tools/jplctl/text/libtext.a tools/libcli.a $(document_libs) jpl/libcore.a
