/* Only for programs that never use TLS: with a newer GnuTLS, one that does would crash. */

/*
 * libcups loads GnuTLS, which would take a twentieth of a label's time to start, and no filter
 * uses. This is what GnuTLS's own GNUTLS_SKIP_GLOBAL_INIT expands to. Without GnuTLS it does
 * nothing.
 */
/* NOLINTBEGIN(bugprone-reserved-identifier) */
int _gnutls_global_init_skip(void);
int _gnutls_global_init_skip(void)
{
    return 1;
}
/* NOLINTEND(bugprone-reserved-identifier) */
