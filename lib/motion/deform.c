#include "motion/deform.h"

#include "space/field.h"

bool aledg_condition_moves(const aledg_condition *condition)
{
    bool moves = condition->driven;
    for (int i = 0; i < 3; i++) moves |= !aledg_formula_is_zero(condition->displacement[i]);
    return moves;
}

static void list_nodes(aledg_deformation *self, const aledg_space *space)
{
    const aledg_conditions *conditions = self->conditions;
    for (int c = 0; c < conditions->problem->condition_count; c++) {
        if (!aledg_condition_moves(&conditions->problem->conditions[c])) continue;
        self->patches[c].first = self->count;
        for (const aledg_boundary_face *face = conditions->faces;
             face < conditions->faces + conditions->count; face++)
            for (int q = 0; face->carrier == c && q < space->face_points; q++)
                self->copy[self->count++] = aledg_face_copy(space, face->cell, face->face, q);
        self->patches[c].count = self->count - self->patches[c].first;
    }
}

/* Entry `at` of an array [axis][node] over the patches, in a field. */
static size_t in_field(const aledg_deformation *self, size_t at)
{
    return at / self->count * self->harmonic.size * ALEDG_LANES + self->copy[at % self->count];
}

static size_t skin_values(const aledg_deformation *self)
{
    return self->harmonic.components * self->count;
}

static int make_samplers(const aledg_deformation *self, int condition, aledg_error *error)
{
    const aledg_condition *described = &self->conditions->problem->conditions[condition];
    aledg_deformed_nodes *patch = &self->patches[condition];
    const double *columns[ALEDG_VARIABLES] = {0};
    if (patch->count == 0 || described->driven) return 0;
    for (int i = 0; i < self->harmonic.components; i++)
        columns[ALEDG_X0 + i] = self->rest + i * self->count + patch->first;
    for (int i = 0; i < self->harmonic.components; i++) {
        patch->samplers[i] =
            aledg_sampler_create(described->displacement[i], patch->count, columns, 0, error);
        if (!patch->samplers[i]) return -1;
    }
    return 0;
}

static int init_skins(aledg_deformation *self, const aledg_doubles *rest, aledg_pool *pool,
                      aledg_error *error)
{
    const aledg_harmonic *harmonic = &self->harmonic;
    const int conditions = self->conditions->problem->condition_count;
    self->patches = aledg_pool_get(pool, conditions, sizeof *self->patches);
    self->copy = aledg_pool_get(pool, self->conditions->count,
                                harmonic->space.face_points * sizeof *self->copy);
    if (aledg_pool_check(pool, error)) return -1;
    list_nodes(self, &harmonic->space);
    const size_t values = skin_values(self);
    self->rest = aledg_pool_get(pool, values, sizeof(double));
    self->wanted = aledg_pool_get(pool, values, sizeof(double));
    self->missing = aledg_pool_get(pool, values, sizeof(double));
    self->shapes = aledg_pool_get(pool, values, ALEDG_MAX_MODES * sizeof(double));
    self->claim = aledg_pool_get(pool, harmonic->size, sizeof(aledg_doubles));
    self->extended = aledg_pool_get(pool, harmonic->components * harmonic->size,
                                    ALEDG_MAX_MODES * sizeof(aledg_doubles));
    if (aledg_pool_check(pool, error)) return -1;
    for (size_t at = 0; at < values; at++)
        self->rest[at] = ((const double *)rest)[in_field(self, at)];
    for (int c = 0; c < conditions; c++)
        if (make_samplers(self, c, error)) return -1;
    return 0;
}

/* A node takes the mean of the faces that deform there, unless it belongs to a body. */
static void weigh_claims(const aledg_deformation *self)
{
    const aledg_harmonic *harmonic = &self->harmonic;
    double *claim = (double *)self->claim;
    const double *on_body = (double *)harmonic->work;
    for (size_t node = 0; node < self->count; node++) claim[self->copy[node]]++;
    aledg_harmonic_sum(harmonic, self->claim);
    aledg_count_body_faces(harmonic, self->conditions, -1, harmonic->work);
    for (size_t copy = 0; copy < harmonic->size * ALEDG_LANES; copy++)
        claim[copy] = claim[copy] > 0 && on_body[copy] == 0 ? 1 / claim[copy] : 0;
}

int aledg_deformation_init(aledg_deformation *deformation, const aledg_conditions *conditions,
                           const aledg_placement *placement, const aledg_supports *supports,
                           const aledg_doubles *rest, aledg_pool *pool, aledg_error *error)
{
    const aledg_space *space = placement->space;
    aledg_harmonic *harmonic = &deformation->harmonic;
    bool moves = false;
    for (int c = 0; c < conditions->problem->condition_count; c++)
        moves |= aledg_condition_moves(&conditions->problem->conditions[c]);
    deformation->conditions = conditions;
    if (!moves) return 0;
    if (aledg_harmonic_init(harmonic, space, placement->unmoved, space->size - 1, space->dimension,
                            *supports, error) ||
        aledg_agree(harmonic->comm, init_skins(deformation, rest, pool, error), error))
        return -1;
    weigh_claims(deformation);
    for (int batch = 0; batch < space->layout->batches; batch++)
        harmonic->stiffness[batch] =
            harmonic->geometry.total_volume / harmonic->geometry.volume[batch];
    return aledg_harmonic_prepare(harmonic, error);
}

void aledg_deformation_free(aledg_deformation *deformation)
{
    for (int c = 0; deformation->patches && c < deformation->conditions->problem->condition_count;
         c++)
        for (int i = 0; i < 3; i++) aledg_sampler_free(deformation->patches[c].samplers[i]);
    deformation->patches = NULL;
    aledg_harmonic_free(&deformation->harmonic);
}

static int sample_skins(const aledg_deformation *self, double time, aledg_error *error)
{
    for (int c = 0; c < self->conditions->problem->condition_count; c++) {
        const aledg_deformed_nodes *patch = &self->patches[c];
        for (int i = 0; i < 3 && patch->samplers[i]; i++)
            if (aledg_sampler_evaluate(patch->samplers[i], time,
                                       self->wanted + i * self->count + patch->first, error))
                return -1;
    }
    return 0;
}

static double skin_dot(const aledg_deformation *self, const double *a, const double *b)
{
    double sum = 0;
    for (size_t at = 0; at < skin_values(self); at++) sum += a[at] * b[at];
    return sum;
}

static double missing_norm(const aledg_deformation *self)
{
    return sqrt(aledg_sum(self->harmonic.comm, skin_dot(self, self->missing, self->missing)));
}

/* Moves what the modes span from the missing displacement to their amounts. */
static void project_on_modes(const aledg_deformation *self, double *amounts)
{
    const size_t values = skin_values(self);
    double parts[ALEDG_MAX_MODES];
    for (int m = 0; m < self->modes; m++)
        parts[m] = skin_dot(self, self->shapes + m * values, self->missing);
    MPI_Allreduce(MPI_IN_PLACE, parts, self->modes, MPI_DOUBLE, MPI_SUM, self->harmonic.comm);
    for (int m = 0; m < self->modes; m++) {
        amounts[m] += parts[m];
        for (size_t at = 0; at < values; at++)
            self->missing[at] -= parts[m] * self->shapes[m * values + at];
    }
}

static int add_mode(aledg_deformation *self, double norm, aledg_error *error)
{
    const aledg_harmonic *harmonic = &self->harmonic;
    const size_t size = harmonic->components * harmonic->size;
    double *shape = self->shapes + self->modes * skin_values(self);
    aledg_doubles *field = self->extended + self->modes * size;
    aledg_zero(size, field);
    for (size_t at = 0; at < skin_values(self); at++) {
        shape[at] = self->missing[at] / norm;
        ((double *)field)[in_field(self, at)] +=
            shape[at] * ((double *)self->claim)[self->copy[at % self->count]];
    }
    aledg_harmonic_sum_field(harmonic, field);
    if (aledg_harmonic_solve(harmonic, field, error)) return -1;
    self->modes++;
    return 0;
}

/* Returns the norm of the part that needs a new mode, or 0 if that is only round-off. */
static double expand(aledg_deformation *self, const aledg_doubles *displacement, double *amounts)
{
    for (size_t at = 0; at < skin_values(self); at++)
        self->missing[at] = self->wanted[at] - ((const double *)displacement)[in_field(self, at)];
    self->largest = fmax(self->largest, missing_norm(self));
    for (int m = 0; m < ALEDG_MAX_MODES; m++) amounts[m] = 0;
    for (int pass = 0; pass < 2; pass++) project_on_modes(self, amounts);
    const double norm = missing_norm(self);
    return norm > 1e-12 * self->largest ? norm : 0;
}

int aledg_deform(aledg_deformation *deformation, double time, aledg_doubles *displacement,
                 aledg_error *error)
{
    const aledg_harmonic *harmonic = &deformation->harmonic;
    const size_t size = harmonic->components * harmonic->size;
    if (!deformation->patches) return 0;
    if (aledg_agree(harmonic->comm, sample_skins(deformation, time, error), error)) return -1;
    double amounts[ALEDG_MAX_MODES], rest = expand(deformation, displacement, amounts);
    if (rest > 0 && deformation->modes == ALEDG_MAX_MODES) {
        deformation->modes = 0;
        rest = expand(deformation, displacement, amounts);
    }
    if (rest > 0) {
        amounts[deformation->modes] = rest;
        if (add_mode(deformation, rest, error)) return -1;
    }
    for (int m = 0; m < deformation->modes; m++)
        aledg_update(size, amounts[m], deformation->extended + m * size, 1, displacement);
    return 0;
}
