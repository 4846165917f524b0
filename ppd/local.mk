ppd_sources = ppd/jpl.drv ppd/model.defs ppd/sizes.defs ppd/zh_CN.po
EXTRA_DIST += $(ppd_sources)

dist_cupsmime_DATA = ppd/jpl.convs ppd/jpl.types
nodist_cupsmime_DATA =
EXTRA_DIST += ppd/jpl-document.convs ppd/jpl-document.types ppd/jpl-png.convs ppd/jpl-png.types
if HAVE_DOCUMENTS
nodist_cupsmime_DATA += ppd/jpl-document.convs ppd/jpl-document.types
endif
if HAVE_LIBPNG
nodist_cupsmime_DATA += ppd/jpl-png.convs ppd/jpl-png.types
endif

# ppdc makes one file a model, and jpl.drv is the only list of them. On macOS a PPD gives
# each filter's whole path.
if HAVE_DOCUMENTS
unbuilt_filters =
else
unbuilt_filters = /documenttojpl/d
endif
noinst_DATA = ppd/built.stamp
ppd/built.stamp: $(ppd_sources)
	$(AM_V_GEN)rm -rf ppd/built && $(MKDIR_P) ppd/built && out=`cd ppd/built && pwd` && \
	(cd $(srcdir)/ppd && LC_ALL=C $(PPDC) -l en,zh_CN -d "$$out" jpl.drv) && \
	for file in ppd/built/*.ppd; do \
	    LC_ALL=C sed -e '$(unbuilt_filters)' -e '/^\*cupsFilter/s| \([a-z]*"\)$$| $(filter_prefix)\1|' $$file >$@ && \
	    mv $@ $$file || exit; \
	done && touch $@

install-data-local: ppd/built.stamp
	$(MKDIR_P) "$(DESTDIR)$(ppddir)"
	$(INSTALL_DATA) ppd/built/*.ppd "$(DESTDIR)$(ppddir)"

uninstall-local: ppd/built.stamp
	for file in ppd/built/*.ppd; do rm -f "$(DESTDIR)$(ppddir)/$${file##*/}"; done

clean-local:
	rm -rf ppd/built ppd/built.stamp
