/* Files that the build puts into the binary. */
#pragma once

#include "base/text.h"

extern const span openapi_json;
