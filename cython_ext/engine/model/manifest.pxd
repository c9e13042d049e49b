"""A bundle's manifest. docs/formats.md describes it."""

from libc.stdint cimport int32_t
from libc.string cimport memcpy, memset, strcmp

from engine.header cimport EDGEOCR_BAD_MODEL, edgeocr_bytes
from engine.model.json cimport (
    Json, at_number, expect, next_item, next_member, open_json, peek, read_number, read_string,
    refuse, skip_value,
)
from engine.model.migration cimport assume_old_values, present_name
from engine.model.settings cimport (
    FIRST_CONFIDENCE_FEATURES, LEGIBILITY_FEATURES, Setting, SettingList, Settings, list_defaults,
)
from engine.support.arena cimport Arena, fail, with_room
from engine.text.text cimport Text, to_utf8


cdef enum:
    BUNDLE_VERSION = 3


cdef struct ListedFile:
    const char *name
    const char *sha256


cdef struct Manifest:
    const char *scorer
    const char *language
    Text alphabet
    ListedFile *files
    int32_t file_count
    Settings settings


cdef inline Manifest read_manifest(Arena *arena, edgeocr_bytes content) noexcept nogil:
    cdef Json json = open_json(arena, content)
    cdef Manifest manifest
    memset(&manifest, 0, sizeof(Manifest))
    cdef bint old = version_of(member(json, "format_version")) < BUNDLE_VERSION
    manifest.scorer = to_utf8(arena, string_of(member(json, "scorer")))
    manifest.alphabet = string_of(member(json, "alphabet"))
    manifest.language = "en"
    read_files(member(json, "files"), &manifest)
    read_settings(member(json, "settings"), old, &manifest.settings)
    if find_member(&json, "language"):
        manifest.language = to_utf8(arena, string_of(json))
    return manifest


cdef inline const char *checksum_of(const Manifest *manifest, const char *name) noexcept nogil:
    """NULL for a file that is not listed."""
    cdef int32_t at
    for at in range(manifest.file_count):
        if strcmp(manifest.files[at].name, name) == 0:
            return manifest.files[at].sha256
    return NULL


cdef inline bint find_member(Json *json, const char *wanted) noexcept nogil:
    """Move to its value. The whole object is read first, so one that is cut short is refused."""
    cdef const char *name = NULL
    cdef int32_t found = 0
    expect(json, ord("{"))
    while next_member(json, &name):
        found = json.at if strcmp(name, wanted) == 0 else found
        skip_value(json, 0)
    if peek(json):
        refuse(json)
    json.at = found
    return found != 0


cdef inline Json member(Json json, const char *name) noexcept nogil:
    if not find_member(&json, name):
        fail(json.arena, EDGEOCR_BAD_MODEL, "manifest.json is damaged: it lacks '%s'", name)
    return json


cdef inline Text string_of(Json json) noexcept nogil:
    return read_string(&json)


cdef inline double version_of(Json json) noexcept nogil:
    cdef double version = read_number(&json)
    if version != 1 and version != 2 and version != BUNDLE_VERSION:
        fail(
            json.arena, EDGEOCR_BAD_MODEL,
            "manifest.json's format version is %g, and this edgeocr reads 1 to %d",
            version, <int>BUNDLE_VERSION,
        )
    return version


cdef inline void read_files(Json json, Manifest *manifest) noexcept nogil:
    cdef const char *name = NULL
    expect(&json, ord("{"))
    while next_member(&json, &name):
        manifest.files = <ListedFile *>with_room(
            json.arena, manifest.files, manifest.file_count, sizeof(ListedFile)
        )
        manifest.files[manifest.file_count].name = name
        manifest.files[manifest.file_count].sha256 = to_utf8(json.arena, read_string(&json))
        manifest.file_count += 1


cdef inline void read_settings(Json json, bint old, Settings *settings) noexcept nogil:
    """A section that is unknown is passed over, and a setting that is unknown is refused."""
    cdef SettingList names
    cdef const char *section = NULL
    cdef const char *name = NULL
    cdef const Setting *setting
    cdef bint has_legibility = False
    list_defaults(settings, &names)
    if old:
        assume_old_values(settings)
    expect(&json, ord("{"))
    while next_member(&json, &section):
        if not find_setting(&names, section, NULL):
            skip_value(&json, 0)
            continue
        expect(&json, ord("{"))
        while next_member(&json, &name):
            if old and not present_name(name):
                skip_value(&json, 0)
                continue
            setting = find_setting(&names, section, present_name(name) if old else name)
            if not setting:
                fail(
                    json.arena, EDGEOCR_BAD_MODEL,
                    "manifest.json has the unknown setting %s: a newer edgeocr may know it", name,
                )
            if setting.count == 1:
                setting.values[0] = read_value(&json, setting)
            else:
                read_weights(&json, setting)
                has_legibility |= setting.values == settings.judging.legibility
    if not has_legibility:
        memcpy(
            settings.judging.legibility, settings.judging.confidence,
            LEGIBILITY_FEATURES * sizeof(double),
        )


cdef inline const Setting *find_setting(
    const SettingList *names, const char *section, const char *name  # NULL for any
) noexcept nogil:
    cdef int32_t at
    for at in range(names.count):
        if strcmp(names.items[at].section, section) == 0:
            if not name or strcmp(names.items[at].name, name) == 0:
                return &names.items[at]
    return NULL


cdef inline double read_value(Json *json, const Setting *setting) noexcept nogil:
    cdef double value = read_number(json) if at_number(json) else setting.low - 1
    if not setting.low <= value <= setting.high:
        fail(
            json.arena, EDGEOCR_BAD_MODEL,
            "manifest.json cannot be used: the setting %s must be a number from %g to %g",
            setting.name, setting.low, setting.high,
        )
    return value


cdef inline void read_weights(Json *json, const Setting *setting) noexcept nogil:
    cdef int32_t count = 0
    cdef double weight
    memset(setting.values, 0, setting.count * sizeof(double))
    if peek(json) == ord("["):
        expect(json, ord("["))
        while next_item(json, ord("]")):
            weight = read_value(json, setting)
            setting.values[min(count, setting.count - 1)] = weight
            count += 1
    if count != setting.count and count not in (FIRST_CONFIDENCE_FEATURES, LEGIBILITY_FEATURES):
        fail(
            json.arena, EDGEOCR_BAD_MODEL,
            "manifest.json cannot be used: the setting %s must be a list of %d numbers",
            setting.name, setting.count,
        )
