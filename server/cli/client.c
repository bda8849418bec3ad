#include "server/cli/client.h"

#include <stdio.h>

static size_t on_bytes(char *bytes, size_t size, size_t count, void *into) {
    text *reply = into;
    text_append(reply, bytes, size * count);
    return reply->failed || reply->size > MOST_SCENE_BYTES ? 0 : size * count;
}

static void write_url(text *url, const client *client, const char *route, const options *options) {
    text_add(url, client->url);
    url->size -= url->size > 0 && url->bytes[url->size - 1] == '/';
    text_add(url, route);
    for (size_t i = 0; options && i < options->count; i++) {
        char *value = curl_easy_escape(client->curl, options->items[i].value, 0);
        url->failed |= !value;
        text_format(url, "%c%s=%s", i ? '&' : '?', options->items[i].key, value ? value : "");
        curl_free(value);
    }
    text_append(url, "", 1);
}

static bool perform(const client *client, const char *method, const char *url, const span *body, text *reply,
                    long *status) {
    CURL *curl = client->curl;
    curl_easy_reset(curl);
    curl_easy_setopt(curl, CURLOPT_URL, url);
    curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, method);
    curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, 10L);
    curl_easy_setopt(curl, CURLOPT_NOPROXY, "localhost,127.0.0.1,::1");
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, on_bytes);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, reply);
    curl_easy_setopt(curl, CURLOPT_TIMEOUT, client->most_seconds);
    curl_easy_setopt(curl, CURLOPT_SSL_VERIFYPEER, client->trusts_anyone ? 0L : 1L);
    curl_easy_setopt(curl, CURLOPT_SSL_VERIFYHOST, client->trusts_anyone ? 0L : 2L);
    if (client->authority)
        curl_easy_setopt(curl, CURLOPT_CAINFO, client->authority);
    if (client->token) {
        curl_easy_setopt(curl, CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
        curl_easy_setopt(curl, CURLOPT_XOAUTH2_BEARER, client->token);
    }
    if (body) {
        curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)body->size);
        curl_easy_setopt(curl, CURLOPT_POSTFIELDS, body->bytes);
    }
    CURLcode result = curl_easy_perform(curl);
    curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, status);
    return result == CURLE_OK || fail(client->reader->err, ERROR_OVERLOADED,
                                      "no answer from %.200s: %s. Is the daemon running there?", client->url,
                                      curl_easy_strerror(result));
}

static json_t *interpret(const client *client, long status, span reply) {
    error *err = client->reader->err;
    json_t *value = json_parse(client->reader, reply, MOST_SCENE_BYTES);
    if (json_is_object(value) && status < 300)
        return value;
    const char *detail = json_string_value(json_object_get(value, "detail"));
    const char *pointer = json_string_value(json_object_get(value, "pointer"));
    if (status == 401)
        error_set(err, ERROR_INVALID, "the daemon wants a token that it knows: set CAIRN_TOKEN");
    else if (detail)
        error_set(err, status < 500 ? ERROR_INVALID : ERROR_OVERLOADED, "%s", detail);
    else
        error_set(err, ERROR_OVERLOADED, "%.200s answered with status %ld, and not as Cairn does",
                  client->url, status);
    error_nest(err, "%s", pointer ? pointer : "");
    json_decref(value);
    return NULL;
}

json_t *client_call(const client *client, const char *method, const char *route, const options *options,
                    const span *body, text *raw) {
    text url = {.budget = client->reader->arena->budget}, own = url, *reply = raw ? raw : &own;
    write_url(&url, client, route, options);
    long status = 0;
    bool answered =
        url.failed ? fail_memory(client->reader) : perform(client, method, url.bytes, body, reply, &status);
    json_t *value = answered ? interpret(client, status, text_span(reply)) : NULL;
    text_free(&url);
    text_free(&own);
    return value;
}
