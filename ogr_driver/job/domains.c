#include "job/domains.h"

#include <cpl_conv.h>

OGRFieldDomainH domains_find(const Domains *domains, const char *name)
{
    for (int i = 0; i < domains->count; i++)
        if (EQUAL(OGR_FldDomain_GetName(domains->at[i]), name))
            return domains->at[i];
    return NULL;
}

void domains_add(Domains *domains, OGRFieldDomainH domain)
{
    domains->at = CPLRealloc(domains->at, ((size_t)domains->count + 1) * sizeof *domains->at);
    domains->at[domains->count++] = domain;
}

void domains_free(Domains *domains)
{
    for (int i = 0; i < domains->count; i++)
        OGR_FldDomain_Destroy(domains->at[i]);
    CPLFree(domains->at);
    *domains = (Domains){0};
}
