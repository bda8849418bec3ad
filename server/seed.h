/* The demo's contents. */
#pragma once

#include "server/service.h"

/* Stores the demo's warehouse and robots and orders their roadmaps, if the store is empty. */
bool seed_demo(service *service, error *err);
