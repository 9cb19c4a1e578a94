#include "support/reference.h"

#include "support/unit.h"

static double divergence_of(const jet *u)
{
    return u->gradient[0][0] + u->gradient[1][1] + u->gradient[2][2];
}

static double normal_jump(const face_point *at)
{
    return dot3(at->inside, at->normal) - dot3(at->outside, at->normal);
}

static jet along_normal(const face_point *at, double size)
{
    return (jet){.value = {size * at->normal[0], size * at->normal[1], size * at->normal[2]}};
}

/* What makes the integrand size div v. */
static jet times_divergence(double size)
{
    return (jet){.gradient = {{size, 0, 0}, {0, size, 0}, {0, 0, size}}};
}

static double measure(const specimen *s, aledg_global cell, int face, int points)
{
    patch p = patch_make(s->mesh, cell, face, points);
    const double size = patch_measure(&p);
    patch_free(&p);
    return size;
}

/* ---- (grad v, grad u) - (grad v, [[u]] / 2) - (v, {grad u} . n) + (v, tau [[u]] . n) ---- */

typedef struct {
    double mass_factor, diffusivity;
    const double *tau; /* [cell] */
} helmholtz;

static jet helmholtz_in_cell(const void *parameters, const cell_point *at)
{
    const helmholtz *h = parameters;
    jet out;
    for (int c = 0; c < 3; c++) {
        out.value[c] = h->mass_factor * at->u.value[c];
        for (int i = 0; i < 3; i++) out.gradient[c][i] = h->diffusivity * at->u.gradient[c][i];
    }
    return out;
}

static jet helmholtz_on_face(const void *parameters, const face_point *at)
{
    const helmholtz *h = parameters;
    const double tau = fmax(h->tau[at->cell], h->tau[at->neighbour]);
    jet out;
    for (int c = 0; c < 3; c++) {
        const double jump = at->inside[c] - at->outside[c];
        const double mean_slope = (at->inside_slope[c] + at->outside_slope[c]) / 2;
        out.value[c] = h->diffusivity * (tau * jump - mean_slope);
        for (int i = 0; i < 3; i++) out.gradient[c][i] = -h->diffusivity / 2 * jump * at->normal[i];
    }
    return out;
}

double *reference_helmholtz(specimen *s, plain_field u, double mass_factor, double diffusivity,
                            boundary_data given)
{
    double *tau = new_numbers(&s->pool, s->mesh->cells);
    for (aledg_global cell = 0; cell < s->mesh->cells; cell++) {
        for (int face = 0; face < 2 * s->dimension; face++) {
            const bool inner = aledg_mesh_face(s->mesh, cell, face)->neighbour >= 0;
            tau[cell] += measure(s, cell, face, u.size) / (inner ? 2 : 1);
        }
        tau[cell] *= u.size * u.size / measure(s, cell, IN_CELL, u.size);
    }
    return integrate_form(s, &(weak_form){.points = u.size,
                                          .trial = u,
                                          .test_size = u.size,
                                          .test_components = u.components,
                                          .given = given,
                                          .diffusivity = diffusivity,
                                          .parameters = &(helmholtz){mass_factor, diffusivity, tau},
                                          .in_cell = helmholtz_in_cell,
                                          .on_face = helmholtz_on_face});
}

/* ---- Weak: -(div v, p) + (v, {p} n). Strong: (v, grad p) - (v, [p] n / 2). ---- */

static jet gradient_in_cell(const void *strong, const cell_point *at)
{
    const double *slope = at->u.gradient[0];
    if (*(const bool *)strong) return (jet){.value = {slope[0], slope[1], slope[2]}};
    return times_divergence(-at->u.value[0]);
}

static jet gradient_on_face(const void *strong, const face_point *at)
{
    const double mean = (at->inside[0] + at->outside[0]) / 2, jump = at->inside[0] - at->outside[0];
    return along_normal(at, *(const bool *)strong ? -jump / 2 : mean);
}

double *reference_gradient(specimen *s, bool strong, plain_field p, const double *given)
{
    return integrate_form(s, &(weak_form){.points = s->degree + 1,
                                          .trial = p,
                                          .test_size = s->degree + 1,
                                          .test_components = s->dimension,
                                          .given.value = given,
                                          .parameters = &strong,
                                          .in_cell = gradient_in_cell,
                                          .on_face = gradient_on_face});
}

/* ---- Weak: -(grad q, u) + (q, {u} . n). Strong: (q, div u) - (q, [u] . n / 2). ---- */

static jet divergence_in_cell(const void *strong, const cell_point *at)
{
    const double *u = at->u.value;
    if (*(const bool *)strong) return (jet){.value = {divergence_of(&at->u)}};
    return (jet){.gradient = {{-u[0], -u[1], -u[2]}}};
}

static jet divergence_on_face(const void *strong, const face_point *at)
{
    const double mean = (dot3(at->inside, at->normal) + dot3(at->outside, at->normal)) / 2;
    return (jet){.value = {*(const bool *)strong ? -normal_jump(at) / 2 : mean}};
}

double *reference_divergence(specimen *s, bool strong, plain_field u, const double *given)
{
    return integrate_form(s, &(weak_form){.points = s->degree + 1,
                                          .trial = u,
                                          .test_size = s->degree,
                                          .test_components = 1,
                                          .given.value = given,
                                          .parameters = &strong,
                                          .in_cell = divergence_in_cell,
                                          .on_face = divergence_on_face});
}

/* ---- (div v, tau_D div u) + (v . n, {tau_C} [u] . n) ---- */

typedef struct {
    double mass_factor;
    double *divergence, *continuity; /* [cell] */
} penalty;

static jet penalty_in_cell(const void *parameters, const cell_point *at)
{
    const penalty *tau = parameters;
    jet out = times_divergence(tau->divergence[at->cell] * divergence_of(&at->u));
    for (int c = 0; c < 3; c++) out.value[c] = tau->mass_factor * at->u.value[c];
    return out;
}

static jet penalty_on_face(const void *parameters, const face_point *at)
{
    const double *tau = ((const penalty *)parameters)->continuity;
    return along_normal(at, (tau[at->cell] + tau[at->neighbour]) / 2 * normal_jump(at));
}

static void choose_penalties(const specimen *s, const plain_field *scale, double factor,
                             const penalty *tau)
{
    for (aledg_global cell = 0; cell < s->mesh->cells; cell++) {
        patch p = patch_make(s->mesh, cell, IN_CELL, s->degree + 1);
        const jet *u = patch_sample(&p, scale, false);
        const double volume = patch_measure(&p), length = pow(volume, 1.0 / s->dimension);
        double speed = 0;
        for (int q = 0; q < p.count; q++)
            speed += p.points[q].weight * sqrt(dot3(u[q].value, u[q].value)) / volume;
        tau->continuity[cell] = factor * speed;
        tau->divergence[cell] = factor * speed * length / (s->degree + 1);
        patch_free(&p);
    }
}

double *reference_penalty(specimen *s, plain_field u, plain_field scale, double zeta,
                          double mass_factor, double factor, const double *given)
{
    const penalty tau = {mass_factor, new_numbers(&s->pool, s->mesh->cells),
                         new_numbers(&s->pool, s->mesh->cells)};
    choose_penalties(s, &scale, factor * zeta, &tau);
    return integrate_form(s, &(weak_form){.points = u.size,
                                          .trial = u,
                                          .test_size = u.size,
                                          .test_components = u.components,
                                          .given.value = given,
                                          .parameters = &tau,
                                          .in_cell = penalty_in_cell,
                                          .on_face = penalty_on_face});
}

/* ---- (v, grad u . (u - u_G)) - (v, a u) + (v, a {u} + |a| [u] / 2), a = ({u} - u_G) . n ---- */

static jet convection_in_cell(const void *parameters, const cell_point *at)
{
    (void)parameters;
    jet out = {0};
    for (int c = 0; c < 3; c++)
        out.value[c] = dot3(at->u.gradient[c], at->u.value) - dot3(at->u.gradient[c], at->grid);
    return out;
}

static jet convection_on_face(const void *parameters, const face_point *at)
{
    (void)parameters;
    const double *n = at->normal;
    const double speed = (dot3(at->inside, n) + dot3(at->outside, n)) / 2 - dot3(at->grid, n);
    jet out = {0};
    for (int c = 0; c < 3; c++) {
        /* What enters through an open outlet is at rest. */
        const double inside = at->inside[c], outside = at->kind == OUTFLOW ? 0 : at->outside[c];
        const double upwind = speed * (inside + outside) / 2 + fabs(speed) * (inside - outside) / 2;
        out.value[c] = upwind - speed * inside;
    }
    return out;
}

double *reference_convection(specimen *s, plain_field u, plain_field grid_velocity,
                             const double *given)
{
    return integrate_form(s, &(weak_form){.points = convection_points(s->degree),
                                          .trial = u,
                                          .grid_velocity = grid_velocity,
                                          .test_size = u.size,
                                          .test_components = u.components,
                                          .given.value = given,
                                          .walls_follow_grid = true,
                                          .in_cell = convection_in_cell,
                                          .on_face = convection_on_face});
}

double *reference_flow_rate(specimen *s, const double *given)
{
    const int d = s->dimension, faces = 2 * d, points = aledg_power(s->degree + 1, d - 1);
    double *rate = new_numbers(&s->pool, s->mesh->cells * faces * points);
    for (aledg_global cell = 0; cell < s->mesh->cells; cell++)
        for (int face = 0; face < faces; face++) {
            patch p = patch_make(s->mesh, cell, face, s->degree + 1);
            for (int q = 0; q < points; q++)
                for (int c = 0; c < d; c++)
                    rate[(cell * faces + face) * points + q] +=
                        p.points[q].weight * p.points[q].normal[c] *
                        given[((cell * d + c) * faces + face) * points + q];
            patch_free(&p);
        }
    return rate;
}
