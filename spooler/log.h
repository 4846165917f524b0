/* Messages to cupsd, which reads a filter's or backend's standard error a line at a time. */
#ifndef SPOOLER_LOG_H
#define SPOOLER_LOG_H

/*
 * Writes "LEVEL: message" as exactly one line. Control characters become spaces and a long message
 * is cut, so that no title, option or device string can pass for a line of its own.
 */
void log_line(const char *level, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
