#include "document/archive.h"

#include "document/document.h"

#include <dirent.h>
#include <string.h>

#define SOUND_EXTENSIONS                                                                                     \
    ".wav|.flac|.ogg|.oga|.opus|.mp3|.mp2|.aif|.aiff|.aifc|.au|.caf|.w64|.rf64|.bwf|.m4a|.aac|.wma|.mp4|."   \
    "mov|.mkv|.webm|.avi"

bool archive_is_recording(const char *name) {
    const char *extension = strrchr(name, '.');
    return (extension && tp_choice_index(SOUND_EXTENSIONS, extension) >= 0) ||
           tp_ends_with(name, ".f0.csv.gz");
}

static int compare_entries(const void *left, const void *right) {
    const archive_entry *first = left, *second = right;
    if (first->folder != second->folder)
        return first->folder ? -1 : 1;
    const unsigned char *a = (const unsigned char *)first->path, *b = (const unsigned char *)second->path;
    for (; *a && *b; a++, b++) {
        const size_t digits_a = strspn((const char *)a, "0123456789"),
                     digits_b = strspn((const char *)b, "0123456789");
        const int folded_a = *a >= 'A' && *a <= 'Z' ? *a | 0x20 : *a,
                  folded_b = *b >= 'A' && *b <= 'Z' ? *b | 0x20 : *b;
        if (digits_a && digits_b && digits_a != digits_b)
            return digits_a < digits_b ? -1 : 1;
        if (folded_a != folded_b)
            return folded_a - folded_b;
    }
    return *a || *b ? *a - *b : strcmp(first->path, second->path);
}

bool archive_read(const char *folder, archive_list *list, tp_error *error) {
    DIR *stream = opendir(folder);
    if (!stream)
        return tp_fail_system(error, folder);
    const size_t first = list->count;
    bool ok = true;
    for (const struct dirent *item; ok && (item = readdir(stream));) {
        tp_buffer path = {0};
        tp_buffer_format(&path, "%s%s%s", folder, tp_ends_with(folder, "/") ? "" : "/", item->d_name);
        const bool sound =
            archive_is_recording(item->d_name); /* trusted, to spare a slow disk a look at each */
        const bool wanted = item->d_name[0] != '.' && path.data && (sound || tp_is_folder(path.data));
        ok = !wanted || TP_PUSH(*list, (archive_entry){path.data, !sound}) || tp_fail_memory(error);
        if (!wanted || !ok)
            tp_buffer_free(&path);
    }
    closedir(stream);
    if (list->count > first)
        qsort(list->items + first, list->count - first, sizeof *list->items, compare_entries);
    return ok;
}

void archive_free(archive_list *list) {
    while (list->count)
        free(list->items[--list->count].path);
    free(list->items);
    *list = (archive_list){0};
}

static bool summarise(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    (void)run;
    const settings defaults = settings_initial();
    document *doc = document_open(args->data, (document_options){.defaults = &defaults, .wake = -1}, error);
    if (!doc)
        return false;
    const tp_audio *audio = doc->recording->audio;
    *(archive_summary *)result =
        (archive_summary){recording_duration_s(doc->recording), audio && !tp_audio_length_is_stated(audio),
                          tp_labels_total(&doc->work.labels)};
    document_close(doc);
    return true;
}

const archive_summary *study_summary(studies *all, const char *path) {
    static const study_type type = {"reading", 0, false, 0, sizeof(archive_summary), summarise, NULL};
    return study_get(all, &type, (study_args){.data = path, .data_size = strlen(path) + 1});
}
