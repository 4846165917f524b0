#include "app/web.h"

#include "app/from-ppds.h"
#include "app/order.h"
#include "app/page.h"
#include "app/printing.h"
#include "app/records.h"
#include "app/station.h"
#include "app/upload.h"
#include "jpl/status.h"

#include <stdlib.h>
#include <string.h>

enum { JOBS_SHOWN = 10, PATH_SIZE = 1024, SHA256_SIZE = 32 };

/*
 * PAPPL's pages for the settings are open to all unless it has a password. Its login compares only
 * a hash's start, and so lets any password pass; this is a hash that none can start with.
 */
#define NO_PASSWORD "locked:~never"

static const unsigned char print_html[] = {PRINT_HTML};
static const unsigned char style_css[] = {STYLE_CSS};
static const unsigned char print_js[] = {PRINT_JS};
static const unsigned char words_js[] = {WORDS_JS};
static const unsigned char settings_zh_strings[] = {SETTINGS_ZH_STRINGS};

static const struct {
    const char *path, *type;
    const unsigned char *text;
} files[] = {
    {"/style.css", "text/css; charset=utf-8", style_css},
    {"/print.js", "text/javascript; charset=utf-8", print_js},
    {"/words.js", "text/javascript; charset=utf-8", words_js},
};

/* ---- Administration ---- */

void web_lock_administration(pappl_system_t *system, bool locked)
{
    papplSystemSetPassword(system, locked ? NO_PASSWORD : "");
}

static bool is_local(pappl_client_t *client)
{
    return papplClientIsAuthorized(client) == HTTP_STATUS_CONTINUE;
}

/* Gives a browser on this computer the cookie that PAPPL's login would. */
static void admit_if_local(pappl_client_t *client)
{
    char key[2 * SHA256_SIZE + 1];
    char text[sizeof key + sizeof NO_PASSWORD];
    unsigned char hash[SHA256_SIZE];
    httpClearCookie(papplClientGetHTTP(client)); /* libcups would send the browser's own back */
    if (!is_local(client))
        return;
    papplSystemGetSessionKey(papplClientGetSystem(client), key, sizeof key);
    snprintf(text, sizeof text, "%s:%s", key, NO_PASSWORD);
    cupsHashData("sha2-256", text, strlen(text), hash, sizeof hash);
    papplClientSetCookie(client, "auth", cupsHashString(hash, sizeof hash, key, sizeof key), 0);
}

/* ---- What the page shows ---- */

static void write_printer(pappl_printer_t *printer, void *to)
{
    char path[PATH_SIZE];
    record(to, "printer", "ss", papplPrinterGetName(printer),
           papplPrinterGetPath(printer, "", path, sizeof path));
}

static void write_job(pappl_job_t *listed, void *to)
{
    char message[JOB_MESSAGE_SIZE];
    printing_message(listed, message);
    record(to, "job", "issis", papplJobGetID(listed), papplJobGetName(listed),
           ippEnumString("job-state", (int)papplJobGetState(listed)),
           papplJobGetImpressionsCompleted(listed), message);
}

static void write_state(FILE *to, pappl_client_t *client, pappl_printer_t *printer)
{
    char token[2 * SHA256_SIZE + 1];
    const settings loaded = order_for(printer, NULL).chosen;
    station_inquire(printer);
    record(to, "page", "sii", papplClientGetCSRFToken(client, token, sizeof token), MOST_FILE_BYTES,
           is_local(client));
    record(to, "this", "sssff", papplPrinterGetName(printer), loaded.model.description,
           ippEnumString("printer-state", (int)papplPrinterGetState(printer)),
           loaded.stock_width_mm, loaded.stock_height_mm);
    unsigned conditions = station_of(printer)->conditions;
    for (const jpl_condition_name *name = jpl_condition_names; name->keyword; name++)
        if (conditions & name->condition)
            record(to, "condition", "ss", name->keyword, name->message);
    papplSystemIteratePrinters(papplClientGetSystem(client), write_printer, to);
    papplPrinterIterateAllJobs(printer, write_job, to, 1, JOBS_SHOWN);
}

/* ---- Its buttons ---- */

static bool print_test_page(pappl_printer_t *printer, failure *why)
{
    char path[PATH_SIZE];
    if (!printing_test_page(printer, path, sizeof path))
        return fail_with(why, "There is no room for the test page");
    /* PAPPL keeps the pointers, and removes the file. */
    return papplJobCreateWithFile(printer, UPLOAD_USER, ANY_MIME_TYPE, "Test page", 0, NULL, path);
}

static bool cancel_job(pappl_printer_t *printer, const char *number, failure *why)
{
    pappl_job_t *found =
        number ? papplPrinterFindJob(printer, (int)strtol(number, NULL, 10)) : NULL;
    if (!found || papplJobGetState(found) >= IPP_JSTATE_CANCELED)
        return fail_with(why, "The job has ended");
    papplJobCancel(found);
    return true;
}

/* The names are those of PAPPL's own page. */
static bool act(pappl_printer_t *printer, int count, cups_option_t *form, failure *why)
{
    const char *action = cupsGetOption("action", count, form);
    action = action ? action : "";
    if (strcmp(action, "print-test-page") == 0)
        return print_test_page(printer, why);
    if (strcmp(action, "cancel-job") == 0)
        return cancel_job(printer, cupsGetOption("job-id", count, form), why);
    if (strcmp(action, "identify-printer") != 0)
        return fail_with(why, "The page has no such action");
    station_identify(printer, PAPPL_IDENTIFY_ACTIONS_SOUND, NULL);
    return true;
}

static http_status_t take_form(FILE *to, pappl_client_t *client, pappl_printer_t *printer,
                               failure *why)
{
    cups_option_t *form = NULL;
    int count = papplClientGetForm(client, &form);
    http_status_t status = !upload_has_token(client, count, form, why) ? HTTP_STATUS_FORBIDDEN
                           : act(printer, count, form, why)            ? HTTP_STATUS_OK
                                                                       : HTTP_STATUS_BAD_REQUEST;
    cupsFreeOptions(count, form);
    return status;
}

/* ---- Answers ---- */

static bool respond(pappl_client_t *client, http_status_t status, const char *type,
                    const char *body, size_t length)
{
    http_t *http = papplClientGetHTTP(client);
    return papplClientRespond(client, status, NULL, type, 0, length) &&
           httpWrite2(http, body, length) >= 0 && httpFlushWrite(http) >= 0;
}

typedef http_status_t answerer(FILE *to, pappl_client_t *client, pappl_printer_t *printer,
                               failure *why);

/* After a refusal the connection is closed, since the request may not have been read to its end. */
static bool respond_with_records(pappl_client_t *client, pappl_printer_t *printer, answerer *answer)
{
    char *body = NULL;
    size_t length = 0;
    failure why = {0};
    FILE *to = open_memstream(&body, &length);
    if (!to)
        return false;
    http_status_t status = answer(to, client, printer, &why);
    record(to, why.message[0] ? "error" : "end", "s", why.message);
    bool sent =
        fclose(to) == 0 && respond(client, status, "text/plain; charset=utf-8", body, length);
    free(body);
    return sent && status == HTTP_STATUS_OK;
}

static http_status_t tell_state(FILE *to, pappl_client_t *client, pappl_printer_t *printer,
                                failure *why)
{
    admit_if_local(client);
    write_state(to, client, printer);
    return HTTP_STATUS_OK;
}

static bool serve_state(pappl_client_t *client, void *printer)
{
    return respond_with_records(client, printer, tell_state);
}

static bool serve_preview(pappl_client_t *client, void *printer)
{
    return respond_with_records(client, printer, upload_preview);
}

static bool serve_print(pappl_client_t *client, void *printer)
{
    return respond_with_records(client, printer, upload_print);
}

static bool serve_page(pappl_client_t *client, void *printer)
{
    if (papplClientGetMethod(client) == HTTP_STATE_POST)
        return respond_with_records(client, printer, take_form);
    return respond(client, HTTP_STATUS_OK, "text/html", (const char *)print_html,
                   sizeof print_html - 1);
}

static void choose_printer(pappl_printer_t *printer, void *path)
{
    int standard = papplSystemGetDefaultPrinterID(papplPrinterGetSystem(printer));
    if (!*(char *)path || papplPrinterGetID(printer) == standard)
        papplPrinterGetPath(printer, "", path, PATH_SIZE);
}

static bool serve_home(pappl_client_t *client, void *data)
{
    char path[PATH_SIZE] = "";
    papplSystemIteratePrinters(papplClientGetSystem(client), choose_printer, path);
    admit_if_local(client);
    return papplClientRespondRedirect(client, HTTP_STATUS_FOUND, *path ? path : "/addprinter");
}

/* The words stay without their file, for which PAPPL 1.3 would leak an attribute a request. */
static void add_words(pappl_system_t *system, const char *language, const char *words)
{
    papplSystemAddStringsData(system, "/jpl.strings", language, words);
    papplSystemRemoveResource(system, "/jpl.strings");
}

void web_add_site(pappl_system_t *system)
{
    add_words(system, "en", PPD_ENGLISH "\"jplTimeLimit\" = \"Seconds Allowed for a Page\";");
    add_words(system, "zh", PPD_CHINESE);
    add_words(system, "zh", (const char *)settings_zh_strings);
    papplSystemSetFooterHTML(system, PACKAGE_STRING); /* without one, PAPPL 1.3 crashes */
    papplSystemAddResourceCallback(system, "/", "text/html", serve_home, NULL);
    for (size_t i = 0; i < sizeof files / sizeof *files; i++)
        papplSystemAddResourceString(system, files[i].path, files[i].type,
                                     (const char *)files[i].text);
}

void web_add_printer(pappl_printer_t *printer)
{
    static const struct {
        const char *name;
        pappl_resource_cb_t serve;
    } pages[] = {{"", serve_page},
                 {"state", serve_state},
                 {"preview", serve_preview},
                 {"print", serve_print}};
    char path[PATH_SIZE];
    for (size_t i = 0; i < sizeof pages / sizeof *pages; i++)
        papplSystemAddResourceCallback(
            papplPrinterGetSystem(printer),
            papplPrinterGetPath(printer, pages[i].name, path, sizeof path), "text/html",
            pages[i].serve, printer);
}
