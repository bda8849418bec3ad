#include "server/access/doorkeeper.h"

#include "server/access/origins.h"
#include "server/watch/log.h"

static bool load(token_file *file, const char *path) {
    *file = (token_file){.failure.code = ERROR_NONE};
    file->memory = arena_make(&file->unlimited);
    return tokens_load(&file->tokens, path, &file->memory, &file->failure);
}

bool doorkeeper_open(doorkeeper *self, error *err) {
    if (self->tokens_path && !load(&self->files[0], self->tokens_path)) {
        *err = self->files[0].failure;
        return false;
    }
    if (self->key_path && !(self->certificate = certificate_load(self->chain_path, self->key_path, err)))
        return false;
    return origins_check(self->allowed_origins, err);
}

static void read_tokens(doorkeeper *self) {
    token_file *file = &self->files[!self->current];
    if (load(file, self->tokens_path))
        log_info("read %zu tokens from %s", file->tokens.list.count, self->tokens_path);
    else
        log_error("the tokens stay as they were: %s", file->failure.detail);
}

static void read_files(uv_work_t *work) {
    doorkeeper *self = work->data;
    error err;
    if (self->tokens_path)
        read_tokens(self);
    if (self->key_path && !(self->renewed = certificate_load(self->chain_path, self->key_path, &err)))
        log_error("the certificate stays as it was: %s", err.detail);
}

static void take_files(uv_work_t *work, int status) {
    doorkeeper *self = work->data;
    if (self->renewed) {
        certificate_release(self->certificate);
        self->certificate = self->renewed;
        self->renewed = NULL;
        log_info("read the certificate from %s", self->chain_path);
    }
    if (status == 0 && self->tokens_path && self->files[!self->current].failure.code == ERROR_NONE) {
        self->current = !self->current;
        self->reread(self->listener);
    }
    arena_free(&self->files[!self->current].memory);
    self->is_reading = false;
    if (self->read_again)
        doorkeeper_reread(self, work->loop);
}

void doorkeeper_reread(doorkeeper *self, uv_loop_t *loop) {
    self->read_again = self->is_reading;
    if (self->is_reading)
        return;
    self->reading.data = self;
    self->is_reading = uv_queue_work(loop, &self->reading, read_files, take_files) == 0;
}

void doorkeeper_close(doorkeeper *self) {
    arena_free(&self->files[self->current].memory);
    certificate_release(self->certificate);
}

bool doorkeeper_admit(const doorkeeper *self, credentials shown, pass *result, error *err) {
    *result = (pass){ROLE_NONE, shown.origin && origins_include(self->allowed_origins, shown.origin)};
    if (shown.origin && !result->cross_origin &&
        !origin_is_own(shown.origin, shown.host, self->key_path != NULL))
        return fail(err, ERROR_FORBIDDEN,
                    "pages from %.100s may not use this daemon, unless --allow-origin names them",
                    shown.origin);
    if (!self->tokens_path && self->on_loopback && shown.host && !host_is_loopback(shown.host))
        return fail(err, ERROR_FORBIDDEN,
                    "without --tokens the daemon answers only to localhost, and the Host is %.100s",
                    shown.host);
    result->role =
        self->tokens_path ? tokens_role(&self->files[self->current].tokens, shown.authorization) : ROLE_ADMIN;
    return true;
}

bool role_check(role held, role needed, error *err) {
    if (held >= needed)
        return true;
    return held == ROLE_NONE
               ? fail(err, ERROR_UNAUTHORIZED,
                      "send a token that the daemon knows, as Authorization: Bearer TOKEN")
               : fail(err, ERROR_FORBIDDEN, "this needs an admin token; yours may only read and plan");
}
