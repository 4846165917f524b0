/* The program's other life: as a worker, it makes the labels of the file on standard input. */
#ifndef APP_LABELS_H
#define APP_LABELS_H

/* Its argv[0], and its tasks. The first writes JPL, and the second the records for the page. */
#define LABELS_PROGRAM "jpl-printer-app-worker"
#define LABELS_PRINT "print"
#define LABELS_PREVIEW "preview"

/* Its messages go to standard error, as a CUPS filter's do. Returns the exit status. */
int labels_main(const char *task, const char *options);

#endif
