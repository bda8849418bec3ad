#include "server/http/tls.h"

#include "base/file.h"

#include <gnutls/gnutls.h>

enum { MOST_PEM_BYTES = 1 << 20 };

static gnutls_datum_t datum_of(span file) {
    return (gnutls_datum_t){(unsigned char *)file.bytes, (unsigned)file.size};
}

/* The HTTP library would only say that it could not start. */
bool tls_identity_load(tls_identity *identity, const char *certificate_path, const char *key_path,
                       arena *arena, error *err) {
    span certificate, key;
    if (!file_read(certificate_path, MOST_PEM_BYTES, &certificate, arena, err) ||
        !file_read(key_path, MOST_PEM_BYTES, &key, arena, err))
        return false;
    *identity = (tls_identity){certificate.bytes, key.bytes};
    gnutls_certificate_credentials_t trial;
    int result = gnutls_certificate_allocate_credentials(&trial);
    if (result == 0) {
        const gnutls_datum_t both[] = {datum_of(certificate), datum_of(key)};
        result = gnutls_certificate_set_x509_key_mem(trial, &both[0], &both[1], GNUTLS_X509_FMT_PEM);
        gnutls_certificate_free_credentials(trial);
    }
    return result >= 0 || fail(err, ERROR_INVALID,
                               "%s and %s must be a certificate and its key, in PEM and with no password: %s",
                               certificate_path, key_path, gnutls_strerror(result));
}
