#include "server/access/certificate.h"

#include "base/file.h"

#include <stdlib.h>

enum { MOST_PEM_BYTES = 1 << 20 };

struct certificate {
    gnutls_certificate_credentials_t credentials;
    size_t references;
};

static certificate *certificate_of(span chain, span key, int *result) {
    certificate *made = malloc(sizeof *made);
    *result = made ? gnutls_certificate_allocate_credentials(&made->credentials) : GNUTLS_E_MEMORY_ERROR;
    if (*result != 0) {
        free(made);
        return NULL;
    }
    made->references = 1;
    const gnutls_datum_t both[] = {{(unsigned char *)chain.bytes, (unsigned)chain.size},
                                   {(unsigned char *)key.bytes, (unsigned)key.size}};
    *result = gnutls_certificate_set_x509_key_mem(made->credentials, &both[0], &both[1], GNUTLS_X509_FMT_PEM);
    if (*result >= 0)
        return made;
    certificate_release(made);
    return NULL;
}

certificate *certificate_load(const char *chain_path, const char *key_path, error *err) {
    arena files = arena_make(&(budget){0});
    certificate *made = NULL;
    span chain, key;
    if (file_read(chain_path, MOST_PEM_BYTES, &chain, &files, err) &&
        file_read(key_path, MOST_PEM_BYTES, &key, &files, err)) {
        int result;
        made = certificate_of(chain, key, &result);
        explicit_bzero((char *)key.bytes, key.size);
        if (!made)
            error_set(err, ERROR_INVALID,
                      "%s and %s must be a certificate and its key, in PEM and with no password: %s",
                      chain_path, key_path, gnutls_strerror(result));
    }
    arena_free(&files);
    return made;
}

certificate *certificate_lend(certificate *self, gnutls_session_t session) {
    if (gnutls_credentials_set(session, GNUTLS_CRD_CERTIFICATE, self->credentials) != 0)
        return NULL;
    self->references++;
    return self;
}

void certificate_release(certificate *self) {
    if (self && --self->references == 0) {
        gnutls_certificate_free_credentials(self->credentials);
        free(self);
    }
}
