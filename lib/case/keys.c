#include "case/keys.h"

#include "base/text.h"

enum {
    OF_TIME = ALEDG_USES_TIME,
    OF_NODE = OF_TIME | ALEDG_USES_UNMOVED,
    OF_POINT = OF_NODE | ALEDG_USES_POSITION,
    OF_FACE = OF_POINT | ALEDG_USES_NORMAL,
    OF_FLUID = OF_POINT | ALEDG_USES_VELOCITY | ALEDG_USES_SLOTS,
    OF_BODY = OF_TIME | ALEDG_USES_BODY
};

enum {
    WITH_VELOCITY = 1 << ALEDG_VELOCITY | 1 << ALEDG_WALL,
    WITH_TRACTION = 1 << ALEDG_TRACTION,
    WITH_RATE = 1 << ALEDG_INFLOW,
    WITH_RESISTANCE = 1 << ALEDG_OUTFLOW,
    WITH_PRESSURE = WITH_TRACTION | WITH_RESISTANCE
};

#define PROBLEM(member) .offset = offsetof(aledg_problem, member)
#define CONDITION(member) .offset = offsetof(aledg_condition, member)
#define BODY(member) .offset = offsetof(aledg_body, member)
#define SCALAR(member) .offset = offsetof(aledg_scalar, member)
#define TABLE(member) .offset = offsetof(aledg_table_section, member)
#define ON_BOUNDARY(member) .offset = offsetof(aledg_scalar_condition, member)

/* In the order of the enumerations of problem.h. */
const char *const aledg_condition_words[] = {"velocity", "traction", "wall", "slip",
                                             "outflow",  "inflow",   NULL};
const char *const aledg_coordinate_words[] = {"x", "y", "z", "angle", NULL};
static const char *const schemes[] = {"dual-splitting", "pressure-correction", "coupled", "auto",
                                      NULL};
static const char *const convections[] = {"explicit", "implicit", "linearized", NULL};

/* Bit 0 of the index makes the gradient strong, and bit 1 the divergence. */
static const char *const couplings[] = {"weak", "strong-weak", "weak-strong", "strong", NULL};
static const char *const penalty_steps[] = {"after", "within", NULL};
static const char *const sources[] = {"given", "exact", NULL};
static const char *const profiles[] = {"developed", "plug", NULL};
static const char *const axes[] = {"x", "y", "z", NULL};
static const char *const interpolations[] = {"cubic", "linear", NULL};

static const aledg_key table_keys[] = {
    {"file", ALEDG_KEY_TEXT, TABLE(file), .required = true},
    {"x", ALEDG_KEY_TEXT, TABLE(x)},
    {"y", ALEDG_KEY_TEXT, TABLE(y)},
    {"periodic", ALEDG_KEY_SWITCH, TABLE(is_periodic), .fallback = "no"},
    {"interpolation", ALEDG_KEY_SWITCH, TABLE(is_linear), .fallback = "cubic",
     .words = interpolations},
    {"smooth", ALEDG_KEY_NON_NEGATIVE, TABLE(smooth)},
    {0}};

static const aledg_key flow_keys[] = {
    {"viscosity", ALEDG_KEY_VISCOSITY, PROBLEM(viscosity), .variables = OF_POINT | ALEDG_USES_SLOTS,
     .required = true},
    {"density", ALEDG_KEY_POSITIVE, PROBLEM(density), .fallback = "1"},
    {"fx", ALEDG_KEY_FORMULA, PROBLEM(force[0]), .variables = OF_FLUID},
    {"fy", ALEDG_KEY_FORMULA, PROBLEM(force[1]), .variables = OF_FLUID},
    {"fz", ALEDG_KEY_FORMULA, PROBLEM(force[2]), .variables = OF_FLUID, .third = true},
    {"bulk_u", ALEDG_KEY_FORMULA, PROBLEM(bulk[0]), .variables = OF_TIME},
    {"bulk_v", ALEDG_KEY_FORMULA, PROBLEM(bulk[1]), .variables = OF_TIME},
    {"bulk_w", ALEDG_KEY_FORMULA, PROBLEM(bulk[2]), .variables = OF_TIME, .third = true},
    {0}};

static const aledg_key scalar_keys[] = {
    {"diffusivity", ALEDG_KEY_NON_NEGATIVE, SCALAR(diffusivity), .required = true},
    {"source", ALEDG_KEY_FORMULA, SCALAR(source), .variables = OF_FLUID},
    {0}};

static const aledg_key exact_scalar_keys[] = {
    {"", ALEDG_KEY_FORMULA, SCALAR(exact), .variables = OF_POINT}, {0}};

static const aledg_key initial_scalar_keys[] = {
    {"", ALEDG_KEY_FORMULA, SCALAR(initial), .variables = OF_POINT}, {0}};

static const aledg_key boundary_scalar_keys[] = {
    {"", ALEDG_KEY_FORMULA, ON_BOUNDARY(value), .variables = OF_FACE},
    {"_influx", ALEDG_KEY_FORMULA, ON_BOUNDARY(influx), .variables = OF_FACE | ALEDG_USES_SLOTS},
    {0}};

static const aledg_key exact_keys[] = {
    {"u", ALEDG_KEY_FORMULA, PROBLEM(exact.velocity[0]), .variables = OF_POINT},
    {"v", ALEDG_KEY_FORMULA, PROBLEM(exact.velocity[1]), .variables = OF_POINT},
    {"w", ALEDG_KEY_FORMULA, PROBLEM(exact.velocity[2]), .variables = OF_POINT, .third = true},
    {"p", ALEDG_KEY_FORMULA, PROBLEM(exact.pressure), .variables = OF_POINT},
    {0}};

static const aledg_key initial_keys[] = {
    {"u", ALEDG_KEY_FORMULA, PROBLEM(initial.velocity[0]), .variables = OF_POINT},
    {"v", ALEDG_KEY_FORMULA, PROBLEM(initial.velocity[1]), .variables = OF_POINT},
    {"w", ALEDG_KEY_FORMULA, PROBLEM(initial.velocity[2]), .variables = OF_POINT, .third = true},
    {"p", ALEDG_KEY_FORMULA, PROBLEM(initial.pressure), .variables = OF_POINT},
    {"noise", ALEDG_KEY_NON_NEGATIVE, PROBLEM(noise)},
    {0}};

static const aledg_key motion_keys[] = {
    {"dx", ALEDG_KEY_FORMULA, PROBLEM(motion[0]), .variables = OF_NODE},
    {"dy", ALEDG_KEY_FORMULA, PROBLEM(motion[1]), .variables = OF_NODE},
    {"dz", ALEDG_KEY_FORMULA, PROBLEM(motion[2]), .variables = OF_NODE, .third = true},
    {0}};

static const aledg_key boundary_keys[] = {
    {"where", ALEDG_KEY_FORMULA, CONDITION(where), .variables = OF_FACE & ~OF_TIME},
    {"type", ALEDG_KEY_CHOICE, CONDITION(type), .words = aledg_condition_words, .required = true},
    {"values", ALEDG_KEY_SWITCH, CONDITION(exact), .words = sources},
    {"u", ALEDG_KEY_FORMULA, CONDITION(velocity[0]), .variables = OF_FACE, .types = WITH_VELOCITY},
    {"v", ALEDG_KEY_FORMULA, CONDITION(velocity[1]), .variables = OF_FACE, .types = WITH_VELOCITY},
    {"w", ALEDG_KEY_FORMULA, CONDITION(velocity[2]), .variables = OF_FACE, .types = WITH_VELOCITY,
     .third = true},
    {"hx", ALEDG_KEY_FORMULA, CONDITION(traction[0]), .variables = OF_FACE, .types = WITH_TRACTION},
    {"hy", ALEDG_KEY_FORMULA, CONDITION(traction[1]), .variables = OF_FACE, .types = WITH_TRACTION},
    {"hz", ALEDG_KEY_FORMULA, CONDITION(traction[2]), .variables = OF_FACE, .types = WITH_TRACTION,
     .third = true},
    {"p", ALEDG_KEY_FORMULA, CONDITION(pressure), .variables = OF_FACE, .types = WITH_PRESSURE},
    {"rate", ALEDG_KEY_FORMULA, CONDITION(rate), .variables = OF_TIME, .types = WITH_RATE},
    {"profile", ALEDG_KEY_SWITCH, CONDITION(is_plug), .words = profiles, .types = WITH_RATE},
    {"resistance", ALEDG_KEY_NON_NEGATIVE, CONDITION(resistance), .types = WITH_RESISTANCE},
    {"capacitance", ALEDG_KEY_NON_NEGATIVE, CONDITION(capacitance), .types = WITH_RESISTANCE},
    {"distal_resistance", ALEDG_KEY_NON_NEGATIVE, CONDITION(distal_resistance),
     .types = WITH_RESISTANCE},
    {"dx", ALEDG_KEY_FORMULA, CONDITION(displacement[0]), .variables = OF_NODE},
    {"dy", ALEDG_KEY_FORMULA, CONDITION(displacement[1]), .variables = OF_NODE},
    {"dz", ALEDG_KEY_FORMULA, CONDITION(displacement[2]), .variables = OF_NODE, .third = true},
    {"driven", ALEDG_KEY_SWITCH, CONDITION(driven)},
    {"slide", ALEDG_KEY_SWITCH, CONDITION(slides)},
    {0}};

static const aledg_key body_keys[] = {
    {"centre", ALEDG_KEY_POINT, BODY(centre)},
    {"axis", ALEDG_KEY_DIRECTION, BODY(axis), .fallback = "z", .words = axes},
    {"dx", ALEDG_KEY_FORMULA, BODY(motion[0]), .variables = OF_TIME},
    {"dy", ALEDG_KEY_FORMULA, BODY(motion[1]), .variables = OF_TIME},
    {"dz", ALEDG_KEY_FORMULA, BODY(motion[2]), .variables = OF_TIME, .third = true},
    {"angle", ALEDG_KEY_FORMULA, BODY(motion[3]), .variables = OF_TIME},
    {"free", ALEDG_KEY_SET, BODY(free), .words = aledg_coordinate_words},
    {"mass", ALEDG_KEY_NON_NEGATIVE, BODY(mass)},
    {"inertia", ALEDG_KEY_NON_NEGATIVE, BODY(inertia)},
    {"fx", ALEDG_KEY_FORMULA, BODY(load[0]), .variables = OF_BODY},
    {"fy", ALEDG_KEY_FORMULA, BODY(load[1]), .variables = OF_BODY},
    {"fz", ALEDG_KEY_FORMULA, BODY(load[2]), .variables = OF_BODY, .third = true},
    {"torque", ALEDG_KEY_FORMULA, BODY(load[3]), .variables = OF_BODY},
    {0}};

static const aledg_key probe_keys[] = {
    {"point", ALEDG_KEY_POINT, .offset = offsetof(aledg_probe, point), .required = true}, {0}};

static const aledg_key space_keys[] = {
    {"degree", ALEDG_KEY_INTEGER, PROBLEM(degree), .fallback = "3", .least = 2, .most = 15},
    {"coupling", ALEDG_KEY_COUPLING, .fallback = "weak", .words = couplings},
    {"penalty", ALEDG_KEY_NON_NEGATIVE, PROBLEM(penalty), .fallback = "1"},
    {0}};

static const aledg_key time_keys[] = {
    {"steady", ALEDG_KEY_SWITCH, PROBLEM(is_steady)},
    {"end", ALEDG_KEY_NON_NEGATIVE, PROBLEM(end)},
    {"dt", ALEDG_KEY_POSITIVE, PROBLEM(dt)},
    {"cfl", ALEDG_KEY_POSITIVE, PROBLEM(cfl)},
    {"dt_max", ALEDG_KEY_POSITIVE, PROBLEM(dt_max)},
    {"accuracy", ALEDG_KEY_NON_NEGATIVE, PROBLEM(accuracy)},
    {"adaptive", ALEDG_KEY_SWITCH, PROBLEM(adaptive), .fallback = "yes"},
    {"order", ALEDG_KEY_INTEGER, PROBLEM(order), .least = 1, .most = ALEDG_MAX_ORDER},
    {"pressure_order", ALEDG_KEY_INTEGER, PROBLEM(pressure_order), .most = ALEDG_MAX_ORDER},
    {"scheme", ALEDG_KEY_CHOICE, PROBLEM(scheme), .fallback = "auto", .words = schemes},
    {"convection", ALEDG_KEY_CHOICE, PROBLEM(convection), .fallback = "explicit",
     .words = convections},
    {"penalty_step", ALEDG_KEY_SWITCH, PROBLEM(penalty_within), .fallback = "within",
     .words = penalty_steps},
    {"substeps", ALEDG_KEY_INTEGER, PROBLEM(substeps), .most = 100},
    {"rotational", ALEDG_KEY_SWITCH, PROBLEM(rotational), .fallback = "yes"},
    {0}};

static const aledg_key mean_keys[] = {{"start", ALEDG_KEY_NON_NEGATIVE, PROBLEM(mean_start)}, {0}};

static const aledg_key solver_keys[] = {{"tolerance", ALEDG_KEY_POSITIVE, PROBLEM(tolerance)}, {0}};

static const aledg_key output_keys[] = {
    {"interval", ALEDG_KEY_NON_NEGATIVE, PROBLEM(interval)},
    {"checkpoint", ALEDG_KEY_NON_NEGATIVE, PROBLEM(checkpoint), .fallback = "600"},
    {0}};

const aledg_section_kind aledg_section_kinds[] = {
    {"constants", .keys = NULL},
    {"table", .keys = table_keys, .target = ALEDG_IN_TABLE},
    {"flow", .keys = flow_keys},
    {"scalar", .keys = scalar_keys, .target = ALEDG_IN_SCALAR},
    {"exact", .keys = exact_keys, .scalar_keys = exact_scalar_keys},
    {"initial", .keys = initial_keys, .scalar_keys = initial_scalar_keys},
    {"motion", .keys = motion_keys},
    {"boundary", .keys = boundary_keys, .target = ALEDG_IN_CONDITION,
     .scalar_keys = boundary_scalar_keys},
    {"body", .keys = body_keys, .target = ALEDG_IN_BODY},
    {"probe", .keys = probe_keys, .target = ALEDG_IN_PROBE},
    {"space", .keys = space_keys},
    {"time", .keys = time_keys},
    {"mean", .keys = mean_keys},
    {"solver", .keys = solver_keys},
    {"output", .keys = output_keys},
    {0}};

const aledg_section_kind *aledg_section_kind_named(const char *type)
{
    for (const aledg_section_kind *kind = aledg_section_kinds; kind->type; kind++)
        if (aledg_text_same(kind->type, type)) return kind;
    return NULL;
}

const aledg_key *aledg_key_named(const aledg_section_kind *kind, const char *name)
{
    for (const aledg_key *key = kind->keys; key && key->name; key++)
        if (aledg_text_same(key->name, name)) return key;
    return NULL;
}
