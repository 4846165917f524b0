AC_INIT([printer-driver-jpl], [1.1.0])
AC_CONFIG_SRCDIR([jpl/jpl.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux/m4])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar dist-xz no-dist-gzip -Wall -Wno-portability -Wno-override])
AM_SILENT_RULES([yes])

dnl The imaging loops are written for the vectoriser, which older compilers run only at -O3.
: ${CFLAGS="-g -O3"}
AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AM_PROG_AR
LT_INIT([disable-static])
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat compiler warnings as errors])])
WARNINGS="-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wundef -Wvla -Wcast-qual"
WARNINGS="$WARNINGS -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings"
AS_IF([test "$enable_werror" = yes], [WARNINGS="$WARNINGS -Werror"])
AC_SUBST([WARNINGS])

dnl ---- CUPS ----
AC_PATH_PROG([CUPS_CONFIG], [cups-config])
AS_IF([test -z "$CUPS_CONFIG"], [AC_MSG_ERROR([cups-config is missing (Debian: libcups2-dev)])])
AC_PATH_PROG([PPDC], [ppdc])
AS_IF([test -z "$PPDC"], [AC_MSG_ERROR([ppdc is missing (Debian: cups-ppdc)])])
AC_SUBST([CUPS_CFLAGS], ["`$CUPS_CONFIG --cflags`"])
AC_SUBST([CUPS_LIBS], ["`$CUPS_CONFIG --libs`"])

dnl CUPS looks only in its own folders, so they serve unless the prefix is a private one. macOS
dnl keeps most of those read-only, and has others for drivers. ppd_folder_name is cupsd's for ppddir.
AC_CANONICAL_HOST
AS_CASE([$prefix],
  [NONE|/usr|/usr/local], [cups_serverbin=`$CUPS_CONFIG --serverbin`
                           cups_datadir=`$CUPS_CONFIG --datadir`
                           cups_layout=$host_os],
  [cups_serverbin='${exec_prefix}/lib/cups'
   cups_datadir='${datadir}/cups'
   cups_layout=private])
AS_CASE([$cups_layout],
  [darwin*], [cupsfilterdir=/Library/Printers/JPL/Filters
              filter_prefix=$cupsfilterdir/
              cupsmimedir=/private/etc/cups
              ppd_folder_name=Library/Printers/PPDs/Contents/Resources/jpl
              ppddir=/$ppd_folder_name],
  [cupsfilterdir=$cups_serverbin/filter
   filter_prefix=
   cupsmimedir=$cups_datadir/mime
   ppd_folder_name=jpl
   ppddir=$cups_datadir/model/jpl])
AC_SUBST([cupsbackenddir], ["$cups_serverbin/backend"])
AC_SUBST([cupsfilterdir])
AC_SUBST([cupsmimedir])
AC_SUBST([filter_prefix])
AC_SUBST([ppddir])
AC_DEFINE_UNQUOTED([PPD_FOLDER_NAME], ["$ppd_folder_name"], [How "lpinfo -m" names the folder of PPDs.])
dnl There, the system's USB backend serves.
AS_CASE([$host_os], [darwin*], [: ${with_libusb=no}])

dnl ---- libusb ----
AC_ARG_WITH([libusb], [AS_HELP_STRING([--without-libusb], [leave USB out of the backend])])
AS_IF([test "$with_libusb" != no], [
  PKG_CHECK_MODULES([LIBUSB], [libusb-1.0 >= 1.0.16],
    [LIBUSB_CFLAGS=`echo " $LIBUSB_CFLAGS" | sed 's/ -I/ -isystem /g'`],
    [AC_MSG_ERROR([libusb is missing (Debian: libusb-1.0-0-dev); or use --without-libusb])])])
AM_CONDITIONAL([HAVE_LIBUSB], [test "$with_libusb" != no])
AC_CHECK_FUNC([pthread_create], [], [AC_SUBST([THREAD_LIBS], [-lpthread])])

dnl ---- libpng, for pngtojplraster ----
AC_DEFINE_UNQUOTED([CUPS_SERVERBIN], ["`$CUPS_CONFIG --serverbin`"], [Where CUPS keeps its own filters.])
AC_ARG_WITH([libpng], [AS_HELP_STRING([--without-libpng], [leave PNG files to CUPS's own filter])])
dnl macOS has no imagetoraster to fall back on, and its sandbox loads only system libraries.
AS_CASE([$host_os], [darwin*], [with_libpng=no])
AS_IF([test "$with_libpng" != no], [
  PKG_CHECK_MODULES([LIBPNG], [libpng >= 1.6],
    [LIBPNG_CFLAGS=`echo " $LIBPNG_CFLAGS" | sed 's/ -I/ -isystem /g'`],
    [with_libpng=no
     AC_MSG_WARN([libpng is missing, so PNG files will not print dot for dot (Debian: libpng-dev)])])])
AM_CONDITIONAL([HAVE_LIBPNG], [test "$with_libpng" != no])

dnl ---- The readers of PDF, pictures and text ----
AC_ARG_WITH([documents], [AS_HELP_STRING([--without-documents],
  [leave PDF, pictures and text to CUPS's own filters])])
AS_CASE([$host_os], [darwin*], [with_documents=no])
AS_IF([test "$with_documents" != no], [
  readers_need="(Debian: libpng-dev libjpeg-dev libgif-dev libexif-dev libpango1.0-dev); or use --without-documents"
  PKG_CHECK_MODULES([READERS], [libpng >= 1.6.32 libjpeg libexif pangocairo >= 1.44 cairo-pdf],
    [READERS_CFLAGS=`echo " $READERS_CFLAGS" | sed 's/ -I/ -isystem /g'`],
    [AC_MSG_ERROR([libpng, libjpeg, libexif or Pango is missing $readers_need])])
  AC_CHECK_LIB([gif], [DGifExtensionToGCB], [READERS_LIBS="$READERS_LIBS -lgif"],
    [AC_MSG_ERROR([giflib is missing $readers_need])])
  AC_CHECK_FUNCS([posix_spawn_file_actions_addclosefrom_np])
  AC_DEFINE([HAVE_DOCUMENTS], [1], [Whether the driver reads PDF, pictures and text itself.])])
AM_CONDITIONAL([HAVE_DOCUMENTS], [test "$with_documents" != no])

dnl ---- jplsim and jplctl ----
AC_SEARCH_LIBS([iconv_open], [iconv], [], [AC_MSG_ERROR([iconv is missing])])
AC_ARG_ENABLE([jplsim], [AS_HELP_STRING([--enable-jplsim],
  [demand the virtual printer (default: build it if its libraries are there)])])
jplsim_lacks=
AS_IF([test "$enable_jplsim" != no], [
  PKG_CHECK_MODULES([JPLSIM], [libpng freetype2 fontconfig],
    [JPLSIM_CFLAGS=`echo " $JPLSIM_CFLAGS" | sed 's/ -I/ -isystem /g'`],
    [jplsim_lacks="libpng, FreeType or fontconfig"])
  AC_CHECK_LIB([zint], [ZBarcode_Encode_Segs], [JPLSIM_LIBS="$JPLSIM_LIBS -lzint"],
    [jplsim_lacks="libzint 2.11 or later"])])
AS_IF([test -n "$jplsim_lacks"], [
  jplsim_needs="jplsim needs $jplsim_lacks"
  jplsim_needs="$jplsim_needs (Debian: libpng-dev libfreetype-dev libfontconfig-dev libzint-dev)"
  AS_IF([test "$enable_jplsim" = yes], [AC_MSG_ERROR([$jplsim_needs])])
  AC_MSG_WARN([$jplsim_needs, so it is left out; the driver works without it])])
AM_CONDITIONAL([BUILD_JPLSIM], [test "$enable_jplsim" != no && test -z "$jplsim_lacks"])

dnl ---- The printer application ----
AC_ARG_ENABLE([app], [AS_HELP_STRING([--enable-app],
  [demand jpl-printer-app (default: build it if PAPPL is there)])])
app_lacks=
AS_IF([test "$enable_app" != no], [
  PKG_CHECK_MODULES([PAPPL], [pappl >= 1.3 pappl < 2],
    [PAPPL_CFLAGS=`echo " $PAPPL_CFLAGS" | sed 's/ -I/ -isystem /g'`],
    [app_lacks="PAPPL 1.3 or later (Debian: libpappl-dev)"])
  AS_IF([test "$with_documents" = no], [app_lacks="the readers of PDF, pictures and text"])])
AS_IF([test -n "$app_lacks"], [
  AS_IF([test "$enable_app" = yes], [AC_MSG_ERROR([jpl-printer-app needs $app_lacks])])
  AC_MSG_NOTICE([jpl-printer-app needs $app_lacks, so it is left out])])
AM_CONDITIONAL([BUILD_APP], [test "$enable_app" != no && test -z "$app_lacks"])

dnl ---- Tests ----
PKG_CHECK_MODULES([CMOCKA], [cmocka], [],
  [AC_MSG_WARN([cmocka is missing, so "make check" will fail (Debian: libcmocka-dev)])])
PKG_CHECK_MODULES([UMOCKDEV], [umockdev-1.0 >= 0.16 gobject-2.0], [have_umockdev=yes
  UMOCKDEV_CFLAGS=`echo " $UMOCKDEV_CFLAGS" | sed 's/ -I/ -isystem /g'`], [have_umockdev=no])
AM_CONDITIONAL([HAVE_UMOCKDEV], [test "$have_umockdev" = yes])

AC_CONFIG_FILES([Makefile jpl/libjpl.pc])
AC_OUTPUT
