// An index of records.
#include "formats/dxf/records.h"

static const char *qualified(Records *records, const char *type, const char *name)
{
    text_clear(&records->scrap);
    text_put(&records->scrap, type);
    text_put(&records->scrap, "=");
    text_put(&records->scrap, name);
    return text_string(&records->scrap);
}

static Status add(Records *records, const char *name, Entry entry)
{
    Index place;
    TRY(names_add(records->scrap.arena, &records->names, name, &place));
    return place < records->records.count
               ? STATUS_OK
               : PUSH(records->scrap.arena, records->records, (Record){entry, NULL});
}

static void read_keys(Records *records, Entry dictionary)
{
    for (Entry item; entry_next_group(&dictionary, 3, &item);) {
        Index place = names_find(&records->names, entry_text(item, 350, entry_text(item, 360, "=")));
        if (place != NONE)
            records->records.at[place].key = item.at->text;
    }
}

Status records_read(Records *records, const Tags *tags, Entry tables)
{
    Entry all = {tags->list.at, tags->list.at + tags->list.count};
    for (Entry rest = all, entry; entry_next(&rest, &entry);)
        if (entry_find(entry, handle_code(entry)) && !entry_is(entry, "SECTION"))
            TRY(add(records, entry_text(entry, handle_code(entry), ""), entry));
    for (Entry entry; entry_next(&tables, &entry);)
        TRY(add(records, qualified(records, entry.at->text, entry_text(entry, 2, "")), entry));
    for (Entry rest = all, entry; entry_next(&rest, &entry);)
        if (entry_is(entry, "DICTIONARY"))
            read_keys(records, entry);
    return records->scrap.status;
}

const Record *records_with_handle(const Records *records, const char *handle)
{
    Index place = names_find(&records->names, handle);
    return place == NONE ? NULL : &records->records.at[place];
}

const Record *records_named(Records *records, const char *type, const char *name)
{
    return records_with_handle(records, qualified(records, type, name));
}
