/* jplctl list */
#include "delivery/transport/discover.h"
#include "tools/jplctl/jplctl.h"
#include "tools/jplctl/json.h"

typedef struct {
    bool json;
    size_t count;
} listing;

static void print_json(const found_printer *found, bool first)
{
    fputs(first ? "\n  {" : ",\n  {", stdout);
    json_print_text("uri", found->uri);
    fputs(", ", stdout);
    json_print_text("name", found->name);
    fputs(", ", stdout);
    json_print_text("place", found->place);
    fputs(", ", stdout);
    json_print_text("device_id", found->device_id);
    putchar('}');
}

static void print_printer(void *context, const found_printer *found)
{
    listing *self = context;
    if (self->json)
        print_json(found, self->count == 0);
    else
        printf("%-36s %s (%s)\n", found->uri, found->name, found->place);
    self->count++;
}

static int run(const ctl_call *call)
{
    listing self = {.json = ctl_value(call, "json")};
    bool usb = ctl_value(call, "usb");
    bool network = ctl_value(call, "network");
    if (self.json)
        putchar('[');
    if (usb || !network)
        discover_usb(print_printer, &self);
    if (network || !usb)
        discover_network(print_printer, &self);
    if (self.json)
        puts(self.count ? "\n]" : "]");
    else if (!self.count)
        cli_say("found no printer; one on a serial port cannot be found, only named");
    return CLI_OK;
}

const ctl_command ctl_list = {
    .name = "list",
    .operands = "",
    .summary = "find printers on USB and the local network, and print their URIs",
    .details = "Receipt printers that lack JPL answer in the same way, so they are listed too.\n",
    .options = {{"usb", NULL, "look on USB only"},
                {"network", NULL, "look on the network only"},
                {"json", NULL, "print a JSON array"}},
    .run = run,
};
