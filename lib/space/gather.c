#include "space/gather.h"

#if defined(__AVX2__)
#include <immintrin.h>
#endif

/* Word w of the result is word pick[w] of the register. */
ALEDG_KERNEL aledg_words permute(aledg_words in, aledg_words pick)
{
#if defined(__AVX512F__)
    return (aledg_words)_mm512_permutexvar_epi32((__m512i)pick, (__m512i)in);
#elif defined(__AVX2__)
    __asm__("" : "+x"(in)); /* on Zen, a permutation from memory is slower than with a load */
    return (aledg_words)_mm256_permutevar8x32_epi32((__m256i)in, (__m256i)pick);
#else
    aledg_words result = {0};
    ALEDG_UNROLL
    for (int word = 0; word < ALEDG_WORDS; word++) result[word] = in[pick[word]];
    return result;
#endif
}

ALEDG_KERNEL aledg_words blend(aledg_words mask, aledg_words yes, aledg_words no)
{
#if defined(__AVX2__) && !defined(__AVX512F__)
    return (aledg_words)_mm256_blendv_ps((__m256)no, (__m256)yes, (__m256)mask);
#else
    return (mask & yes) | (~mask & no);
#endif
}

/* The traces of one face: `stride` registers lie between its fields. */
typedef struct {
    const aledg_words *data;
    size_t stride;
} slot_view;

ALEDG_KERNEL slot_view view(const aledg_exchange *exchange, int fields, const aledg_link *link)
{
    const size_t points = exchange->points;
    const int faces = exchange->layout->faces;
    if (link->slot < 0)
        return (slot_view){exchange->received + (size_t)(-1 - link->slot) * fields * points,
                           points};
    const int store = faces == 4 ? link->slot / 4 : link->slot / 6;
    return (slot_view){aledg_store(exchange, fields, store) + (link->slot - store * faces) * points,
                       faces * points};
}

enum { MOST_AT_ONCE = 4 };

ALEDG_KERNEL aledg_words merged(int count, bool early, const aledg_words *pick,
                                const slot_view *slots, int field, int q)
{
    aledg_words result = slots[0].data[field * slots[0].stride + q];
    if (early)
        return permute(blend(pick[1], slots[1].data[field * slots[1].stride + q], result), pick[0]);
    result = permute(result, pick[0]);
    ALEDG_UNROLL
    for (int l = 1; l < count; l++)
        result =
            blend(pick[l], permute(slots[l].data[field * slots[l].stride + q], pick[0]), result);
    return result;
}

/* A few links that are not turned, in one pass. Faces can be short, so two fields go together. */
ALEDG_KERNEL void merge_at_once(int count, bool early, const aledg_exchange *exchange, int fields,
                                const aledg_link *links, aledg_words *out, size_t stride)
{
    const int points = exchange->points;
    slot_view slots[MOST_AT_ONCE];
    aledg_words pick[MOST_AT_ONCE];
    ALEDG_UNROLL
    for (int l = 0; l < count; l++) {
        slots[l] = view(exchange, fields, links + l);
        pick[l] = links[l].pick;
    }
    for (; fields >= 2; fields -= 2, out += 2 * stride) {
        for (int q = 0; q < points; q++) {
            const aledg_words second = merged(count, early, pick, slots, 1, q);
            out[q] = merged(count, early, pick, slots, 0, q);
            out[stride + q] = second;
        }
        ALEDG_UNROLL
        for (int l = 0; l < count; l++) slots[l].data += 2 * slots[l].stride;
    }
    for (int q = 0; fields && q < points; q++) out[q] = merged(count, early, pick, slots, 0, q);
}

static void merge_link(const aledg_exchange *exchange, int fields, const aledg_link *link,
                       aledg_words pick, aledg_words mask, aledg_words *out, size_t stride)
{
    const int points = exchange->points, turn = link->orientation * points;
    const int16_t *order = exchange->order + turn;
    const int32_t *negate = exchange->negate && turn ? exchange->negate + turn : NULL;
    slot_view slot = view(exchange, fields, link);
    for (int field = 0; field < fields; field++, slot.data += slot.stride, out += stride)
        if (negate)
            for (int q = 0; q < points; q++)
                out[q] = blend(mask, permute(slot.data[order[q]] ^ negate[q], pick), out[q]);
        else
            for (int q = 0; q < points; q++)
                out[q] = blend(mask, permute(slot.data[order[q]], pick), out[q]);
}

void aledg_gather(const aledg_exchange *exchange, int fields, int target, aledg_words *out,
                  int stride)
{
    const aledg_layout *layout = exchange->layout;
    const aledg_link *links = layout->links + layout->first_link[target];
    if (links[1].merges_early) {
        merge_at_once(2, true, exchange, fields, links, out, stride);
        return;
    }
    const int count = layout->first_link[target + 1] - layout->first_link[target];
    int done = 0;
    while (done < count && done < MOST_AT_ONCE && links[done].orientation == 0) done++;
    if (done == 4)
        merge_at_once(4, false, exchange, fields, links, out, stride);
    else if (done == 3)
        merge_at_once(3, false, exchange, fields, links, out, stride);
    else if (done == 2)
        merge_at_once(2, false, exchange, fields, links, out, stride);
    else
        done = 0;
    for (int l = done; l < count; l++)
        merge_link(exchange, fields, links + l, links[0].pick,
                   l ? links[l].pick : ~(aledg_words){0}, out, stride);
}
