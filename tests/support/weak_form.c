#include "support/weak_form.h"

#include "support/unit.h"

#include <string.h>

typedef struct {
    double value[3], slope[3];
} given_point;

static jet *sample_grid_velocity(patch *p, const weak_form *form)
{
    return form->grid_velocity.values ? patch_sample(p, &form->grid_velocity, false)
                                      : new_zeros(&p->pool, p->count, sizeof(jet));
}

static void integrate_cell(const specimen *s, const weak_form *form, aledg_global cell,
                           const plain_field *out)
{
    patch p = patch_make(s->mesh, cell, IN_CELL, form->points);
    jet *u = patch_sample(&p, &form->trial, true), *grid = sample_grid_velocity(&p, form);
    for (int q = 0; q < p.count; q++) {
        cell_point at = {.cell = cell, .u = u[q]};
        memcpy(at.grid, grid[q].value, sizeof at.grid);
        u[q] = form->in_cell(form->parameters, &at);
    }
    patch_integrate(&p, u, true, out);
    patch_free(&p);
}

static given_point given_at(const weak_form *form, const patch *p, int q, const face_point *at)
{
    const int d = p->mesh->dimension, components = form->trial.components;
    const boundary_data *data = &form->given;
    given_point given = {0};
    for (int c = 0; c < components; c++) {
        const size_t index = ((p->cell * components + c) * 2 * d + p->face) * p->count + q;
        const size_t row = (((p->cell * 2 * d + p->face) * p->count + q) * d + c) * d;
        if (data->value) given.value[c] = data->value[index];
        if (data->flux) given.slope[c] = data->flux[index] / form->diffusivity;
        if (form->walls_follow_grid && at->kind == SLIP) given.value[c] = at->grid[c];
        for (int j = 0; data->curvature && j < d; j++)
            given.slope[c] += data->curvature[row + j] * at->inside[j];
    }
    return given;
}

/* The mirror principle: the mean of both sides is the given value, or the given slope. A slip face
 * gives the normal part of the value, and the other parts of the slope. */
static void mirror(bool pressure, const given_point *given, face_point *at)
{
    const bool value_given = at->kind & (pressure ? GIVES_PRESSURE : DIRICHLET);
    for (int c = 0; c < 3; c++) {
        at->outside[c] = value_given ? 2 * given->value[c] - at->inside[c] : at->inside[c];
        at->outside_slope[c] =
            value_given ? at->inside_slope[c] : 2 * given->slope[c] - at->inside_slope[c];
        if (pressure || at->kind != SLIP) continue;
        const double *n = at->normal;
        at->outside[c] += 2 * (dot3(given->value, n) - dot3(at->inside, n)) * n[c];
        at->outside_slope[c] += 2 * dot3(at->inside_slope, n) * n[c];
    }
}

static void take_side(const jet *side, const double normal[3], double value[3], double slope[3])
{
    for (int c = 0; c < 3; c++) {
        value[c] = side->value[c];
        slope[c] = dot3(side->gradient[c], normal);
    }
}

/* The neighbour's field in the order of the patch's points; NULL on the boundary. */
static const jet *sample_neighbour(const weak_form *form, patch *p)
{
    const aledg_face *face = aledg_mesh_face(p->mesh, p->cell, p->face);
    if (face->neighbour < 0) return NULL;
    const int size = form->points;
    patch other = patch_make(p->mesh, face->neighbour, face->neighbour_face, size);
    const jet *theirs = patch_sample(&other, &form->trial, form->diffusivity != 0);
    jet *ours = new_zeros(&p->pool, p->count, sizeof *ours);
    for (int q = 0; q < p->count; q++)
        ours[q] = theirs[aledg_face_point(face->orientation, size, q % size, q / size)];
    patch_free(&other);
    return ours;
}

static void integrate_face(const specimen *s, const weak_form *form, aledg_global cell, int face,
                           const plain_field *out)
{
    const bool with_gradient = form->diffusivity != 0;
    patch p = patch_make(s->mesh, cell, face, form->points);
    jet *u = patch_sample(&p, &form->trial, with_gradient), *grid = sample_grid_velocity(&p, form);
    const jet *across = sample_neighbour(form, &p);
    for (int q = 0; q < p.count; q++) {
        face_point at = {cell, cell, .kind = s->kind[cell * 2 * s->dimension + face]};
        memcpy(at.normal, p.points[q].normal, sizeof at.normal);
        memcpy(at.grid, grid[q].value, sizeof at.grid);
        take_side(&u[q], at.normal, at.inside, at.inside_slope);
        if (across) {
            at.neighbour = aledg_mesh_face(s->mesh, cell, face)->neighbour;
            take_side(&across[q], at.normal, at.outside, at.outside_slope);
        } else {
            const given_point given = given_at(form, &p, q, &at);
            mirror(form->trial.components == 1, &given, &at);
        }
        u[q] = form->on_face(form->parameters, &at);
    }
    patch_integrate(&p, u, with_gradient, out);
    patch_free(&p);
}

double *integrate_form(specimen *s, const weak_form *form)
{
    const int size = form->test_components * aledg_power(form->test_size, s->dimension);
    const plain_field out = {form->test_size, form->test_components,
                             new_numbers(&s->pool, s->mesh->cells * size)};
    for (aledg_global cell = 0; cell < s->mesh->cells; cell++) {
        if (!specimen_owns(s, cell)) continue;
        integrate_cell(s, form, cell, &out);
        for (int face = 0; face < 2 * s->dimension; face++)
            integrate_face(s, form, cell, face, &out);
    }
    return out.values;
}
