#include "storage/backup.h"

#include "server/cli/command.h"

#include <stdlib.h>

static const flag backup_flags[] = {
    {"data", "DIR", "The folder of the store. [$CAIRN_DATA, or $XDG_DATA_HOME/cairn]"},
    {"output", "FILE", "The copy; also without --output. Restore it as DIR/cairn.db.", .bare = true},
    {NULL},
};

static int back_up(const options *flags, reader *reader) {
    const char *file = option_text(flags, "output", ""), *folder = data_folder(flags, reader);
    if (!folder ||
        !(file[0] || fail(reader->err, ERROR_INVALID, "name the copy: cairn backup --data DIR FILE")))
        return EXIT_BAD_INPUT;
    if (store_back_up(folder, file, reader->err))
        return EXIT_SUCCESS;
    return reader->err->code == ERROR_STORAGE_FAILED ? EXIT_FAILURE : EXIT_BAD_INPUT;
}

const command backup_command = {"backup", "copy the store, also while the daemon runs.", backup_flags, false,
                                back_up};
