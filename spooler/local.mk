noinst_LIBRARIES += spooler/libspooler.a
spooler_libs = spooler/libspooler.a $(document_libs) jpl/libcore.a
spooler_libspooler_a_SOURCES = \
	spooler/cancel.c spooler/cancel.h \
	spooler/convert.c spooler/convert.h \
	spooler/log.c spooler/log.h \
	spooler/options.c spooler/options.h \
	spooler/queue.c spooler/queue.h
