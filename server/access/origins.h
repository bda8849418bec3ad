/* The rules that keep a web page from using the daemon through its visitor's browser. */
#pragma once

#include "base/text.h"

/* That a list, with commas or spaces between its items, holds only origins such as https://fleet.example. */
bool origins_check(const char *list, error *err);

bool origins_include(const char *list, const char *origin);

/* Whether an Origin header names the scheme and the Host that the request itself came to. */
bool origin_is_own(const char *origin, const char *host, bool tls);

/* Whether a Host header names this machine. A page whose name was made to point here sends its own. */
bool host_is_loopback(const char *host);
