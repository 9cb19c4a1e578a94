/* Lengths here are in radii, from the disc's centre. The four sides are numbered anticlockwise from
 * +x. Each is built in a frame turned so that it faces +x, where it has a quarter of the rings, the
 * block beyond them, and the corner block on its left. */
#include "mesh/quality.h"
#include "mesh/round.h"
#include "mesh/surface.h"

enum { EAST, NORTH, WEST, SOUTH, SIDES };
enum { INLET, OUTLET, WALLS, CYLINDER, NAMES };

/* Cells along a line. At distance s their size is first + rate s, which makes it grow
 * geometrically, but it rests at `plateau` from where it gets there until s = resume. */
typedef struct {
    double first, rate, plateau, resume;
    double length;
    double exact, cells; /* the number of cells before and after rounding */
} grading;

typedef struct {
    const aledg_cylinder *shape;
    double square[SIDES]; /* distance to the sides of the rings' outline */
    grading rings, beyond[SIDES];
    aledg_rule nodes;
    aledg_mesh *mesh;
    aledg_global made;
} layout;

/* The integral of 1 / size from 0 to s. */
static double cells_up_to(const grading *g, double s)
{
    const double reached = (g->plateau - g->first) / g->rate, left = fmax(reached, g->resume);
    return log1p(g->rate * fmin(s, reached) / g->first) / g->rate +
           fmax(0, fmin(s, left) - reached) / g->plateau +
           log1p(g->rate * fmax(0, s - left) / g->plateau) / g->rate;
}

static grading grade(double length, double first, double growth, double plateau, double resume)
{
    grading g = {first, fmax(log(growth), 1e-9), fmax(plateau, first), resume, length, 0, 0};
    g.exact = cells_up_to(&g, length);
    g.cells = length > 0 ? fmax(1, ceil(g.exact - 0.2)) : 0;
    return g;
}

/* Where cell i begins. */
static double graded(const grading *g, int i)
{
    double low = 0, high = g->length;
    if (i == 0) return low;
    for (int step = 0; step < 60 && i < g->cells; step++) {
        const double middle = (low + high) / 2;
        *(cells_up_to(g, middle) < i * g->exact / g->cells ? &low : &high) = middle;
    }
    return high;
}

static void plan(layout *job)
{
    const aledg_cylinder *shape = job->shape;
    const double radius = shape->radius, arc = 2 * ALEDG_PI / shape->around;
    const double outline = 16.0 / shape->around; /* size of the cells on the square */
    const double wake = shape->wake_size > 0 ? shape->wake_size / radius : 2 * outline;
    const double wake_end = shape->wake_length > 0 ? shape->wake_length / radius : 40;
    for (int side = 0; side < SIDES; side++) {
        const double *end = side < WEST ? shape->upper : shape->lower;
        const double wall = fabs(end[side % 2] - shape->centre[side % 2]) / radius;
        job->square[side] = wall < 2 + outline / 2 ? wall : 2; /* no sliver beside a wall */
        job->beyond[side] =
            grade(wall - job->square[side], side == EAST ? fmin(outline, wake) : outline,
                  shape->growth, side == EAST ? wake : 0, side == EAST ? wake_end - 2 : 0);
    }
    /* Rings of square cells grow by exp(arc). A ray from the disc to the square is 1.25 on average.
     */
    const double first = shape->wall_size > 0 ? shape->wall_size / radius : arc;
    const double growth = fmax(shape->growth, exp(arc));
    job->rings = grade(1.25, first * log(growth) / (growth - 1), growth, 0, 0);
}

static void set_node(const layout *job, int side, int node, double u, double v)
{
    static const double cosine[SIDES] = {1, 0, -1, 0}, sine[SIDES] = {0, 1, 0, -1};
    double *x = aledg_mesh_cell_nodes(job->mesh, job->made),
           *y = x + aledg_mesh_cell_size(job->mesh);
    x[node] = job->shape->centre[0] + job->shape->radius * (cosine[side] * u - sine[side] * v);
    y[node] = job->shape->centre[1] + job->shape->radius * (sine[side] * u + cosine[side] * v);
}

static double between(const double ends[2], double s)
{
    return (1 - s) * ends[0] + s * ends[1];
}

static void name_face(const layout *job, int face, int side)
{
    static const int32_t boundary[SIDES] = {OUTLET, WALLS, INLET, WALLS};
    aledg_mesh_face(job->mesh, job->made, face)->boundary = boundary[side];
}

/* Between two rays, a blend of the arc and the side of the square. */
static void add_ring_cell(layout *job, int side, int ring, const double angle[2], const double v[2])
{
    const double blend[2] = {graded(&job->rings, ring) / job->rings.length,
                             graded(&job->rings, ring + 1) / job->rings.length};
    const int size = job->nodes.size;
    for (int node = 0; node < size * size; node++) {
        const double out = between(blend, job->nodes.point[node % size]);
        const double along = job->nodes.point[node / size], theta = between(angle, along);
        set_node(job, side, node, (1 - out) * cos(theta) + out * job->square[side],
                 (1 - out) * sin(theta) + out * between(v, along));
    }
    if (ring == 0) aledg_mesh_face(job->mesh, job->made, 0)->boundary = CYLINDER;
    if (ring + 1 == job->rings.cells && job->beyond[side].cells == 0) name_face(job, 1, side);
    job->made++;
}

/* Rectangles from the square out to the wall. `walls` says whether each long side is on a wall. */
static void add_row(layout *job, int side, const double v[2], const bool walls[2])
{
    const grading *g = &job->beyond[side];
    const int size = job->nodes.size;
    for (int i = 0; i < g->cells; i++, job->made++) {
        const double u[2] = {job->square[side] + graded(g, i),
                             job->square[side] + graded(g, i + 1)};
        for (int node = 0; node < size * size; node++)
            set_node(job, side, node, between(u, job->nodes.point[node % size]),
                     between(v, job->nodes.point[node / size]));
        if (i + 1 == g->cells) name_face(job, 1, side);
        if (walls[0]) name_face(job, 2, (side + 3) % SIDES);
        if (walls[1]) name_face(job, 3, (side + 1) % SIDES);
    }
}

static void add_side(layout *job, int side)
{
    const int left = (side + 1) % SIDES, right = (side + 3) % SIDES, rays = job->shape->around / 4;
    const grading *corner = &job->beyond[left];
    const double u = job->square[side];
    const double span[2] = {-atan2(job->square[right], u), atan2(job->square[left], u)};
    for (int i = 0; i < rays; i++) {
        const double angle[2] = {between(span, (double)i / rays), between(span, (i + 1.0) / rays)};
        const double v[2] = {u * tan(angle[0]), u * tan(angle[1])};
        const bool walls[2] = {i == 0 && job->beyond[right].cells == 0,
                               i + 1 == rays && corner->cells == 0};
        for (int ring = 0; ring < job->rings.cells; ring++)
            add_ring_cell(job, side, ring, angle, v);
        add_row(job, side, v, walls);
    }
    for (int i = 0; i < corner->cells; i++) {
        const double v[2] = {job->square[left] + graded(corner, i),
                             job->square[left] + graded(corner, i + 1)};
        add_row(job, side, v, (bool[2]){false, i + 1 == corner->cells});
    }
}

static int join_cells(aledg_mesh *mesh, aledg_error *error)
{
    const double none[3] = {0};
    aledg_pool pool = {0};
    aledg_surface surface;
    const int status = aledg_surface_create(&surface, mesh, &pool, error);
    for (size_t i = 0; !status && i < surface.count; i++) {
        const aledg_open_face *face = &surface.faces[i];
        const aledg_face *state = aledg_mesh_face(mesh, face->cell, face->face);
        if (state->boundary >= 0 || state->neighbour >= 0) continue;
        int orientation = 0;
        const aledg_open_face *other = aledg_surface_partner(&surface, face, none, &orientation);
        if (other)
            aledg_mesh_join(mesh, face->cell, face->face, other->cell, other->face, orientation);
    }
    aledg_pool_free(&pool);
    return status;
}

static int check_shape(const aledg_cylinder *shape, aledg_error *error)
{
    if (!(shape->radius > 0)) return aledg_fail(error, "the radius must be positive");
    if (shape->around < 4 || shape->around % 4 != 0)
        return aledg_fail(error, "the cells round the disc must be a multiple of 4, not %d",
                          shape->around);
    if (!(shape->growth >= 1 && shape->growth <= 4))
        return aledg_fail(error, "the growth must be from 1 to 4, not %g", shape->growth);
    if (!(shape->wall_size >= 0 && shape->wake_size >= 0 && shape->wake_length >= 0))
        return aledg_fail(error, "sizes and lengths cannot be negative");
    for (int axis = 0; axis < 2; axis++)
        if (!(shape->lower[axis] < shape->centre[axis] - shape->radius &&
              shape->upper[axis] > shape->centre[axis] + shape->radius))
            return aledg_fail(
                error, "the disc of radius %g at (%g, %g) does not lie within [%g, %g] x [%g, %g]",
                shape->radius, shape->centre[0], shape->centre[1], shape->lower[0], shape->upper[0],
                shape->lower[1], shape->upper[1]);
    return 0;
}

static int build(layout *job, aledg_error *error)
{
    static const char *const names[NAMES] = {"inlet", "outlet", "walls", "cylinder"};
    job->nodes = aledg_lobatto(job->mesh->order + 1);
    for (int side = 0; side < SIDES; side++) add_side(job, side);
    if (aledg_mesh_check_cells(job->mesh, error))
        return aledg_fail_in(error, "too few cells round a disc so near a wall");
    return join_cells(job->mesh, error) ? -1 : aledg_mesh_set_names(job->mesh, NAMES, names, error);
}

aledg_cylinder aledg_cylinder_defaults(void)
{
    return (aledg_cylinder){.centre = {0.2, 0.2},
                            .radius = 0.05,
                            .upper = {2.2, 0.41},
                            .order = 6,
                            .around = 12,
                            .growth = 1.3};
}

aledg_mesh *aledg_mesh_cylinder(const aledg_cylinder *cylinder, aledg_error *error)
{
    if (check_shape(cylinder, error)) return NULL;
    layout job = {.shape = cylinder};
    plan(&job);
    double cells = cylinder->around * job.rings.cells;
    for (int side = 0; side < SIDES; side++)
        cells += job.beyond[side].cells *
                 (cylinder->around / 4.0 + job.beyond[(side + 1) % SIDES].cells);
    job.mesh = aledg_mesh_create(2, cylinder->order, cells, error);
    return job.mesh ? aledg_mesh_unless_failed(job.mesh, build(&job, error)) : NULL;
}
