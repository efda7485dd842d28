// The domains of fields, such as lists of coded values, on their way from the inputs to the output.
#ifndef VESICA_JOB_DOMAINS_H
#define VESICA_JOB_DOMAINS_H

#include <ogr_api.h>

/// A zeroed list is empty.
typedef struct {
    OGRFieldDomainH *at;
    int count;
} Domains;

/// The domain of that name, or NULL.
OGRFieldDomainH domains_find(const Domains *domains, const char *name);

/// Takes over a domain.
void domains_add(Domains *domains, OGRFieldDomainH domain);

void domains_free(Domains *domains);

#endif
