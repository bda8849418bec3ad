/* The store's format, as the steps that lead to it. */
#pragma once

#include "storage/store.h"

/* Step i takes a store from format i to format i + 1. A step that has been released never changes. */
extern const char *const schema_steps[];
extern const size_t schema_format;

/* Refuses, without writing, a database that is not Cairn's or is of a later format. */
void schema_check(store *store, size_t newest_format);

/* Takes the steps that the store lacks. Within one transaction, so that all are taken or none. */
void schema_migrate(store *store, const char *const *steps, size_t count);
