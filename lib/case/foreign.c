#include "case/foreign.h"

#include <string.h>

/* Words of OpenFOAM, Fluent, SU2, Nek5000 and the textbooks, each between spaces. */
static const struct {
    const char *words, *advice;
} translations[] = {
    {" noslip nonslip noslipwall wallnoslip stationarywall fixedwall solidwall solid viscouswall "
     "adiabaticwall isothermalwall w ",
     "write 'wall'"},
    {" movingwall movingwallvelocity rotatingwall rotatingwallvelocity translatingwallvelocity "
     "lid mv ",
     "write 'wall', which moves with the mesh, and slides at its u, v, w"},
    {" massflowinlet massflowrate flowrateinletvelocity flowrate ",
     "write 'inflow', with the volume per time as its rate"},
    {" windkessel rcr resistance ",
     "write 'outflow', with resistance, capacitance and distal_resistance"},
    {" inlet velocityinlet inletvelocity fixedvalue "
     "uniformfixedvalue codedfixedvalue surfacenormalfixedvalue dirichlet v vl ",
     "write 'velocity', with u, v, w; for a given flow rate, 'inflow' with rate; for a given "
     "pressure, 'outflow' with p"},
    {" farfield freestream freestreamvelocity pressurefarfield ",
     "write 'velocity', with u, v, w, where the stream comes in, and 'outflow' where it leaves"},
    {" symmetry symmetric symmetryplane sym freeslip slipwall slipsymmetry inviscidwall euler "
     "eulerwall nopenetration ",
     "write 'slip'"},
    {" outlet pressureoutlet outletpressure outletvent pressure pressureinlet totalpressure "
     "fixedpressure inletoutlet pressureinletoutletvelocity open opening donothing advective "
     "convective o on ",
     "write 'outflow', with the pressure as p"},
    {" zerogradient ",
     "write 'outflow' where that holds for the velocity; a 'wall' or a 'velocity' needs no "
     "condition for the pressure"},
    {" neumann fixedgradient stress natural s sl ", "write 'traction', with hx, hy, hz and p"},
    {" periodic cyclic cyclicami p ",
     "periodic faces are joined in the mesh and need no section; see --periodic in aledg-mesh(1)"},
    {" empty frontandback ",
     "a plane flow takes a 2D mesh, which has no such faces; on a mesh one cell thick, write "
     "'slip'"},
    {" wedge axis axisymmetric a ",
     "there is no axisymmetric form; mesh a sector in 3D, and write 'slip' for its sides"},
    {" interior internal interface e ", "faces between cells need no section"},
};

const char *aledg_advice_on_type(const char *type)
{
    char word[64] = " ";
    size_t length = 1;
    for (; *type && length < sizeof word - 2; type++)
        if (!strchr(" -_'\";", *type))
            word[length++] = (char)(*type >= 'A' && *type <= 'Z' ? *type - 'A' + 'a' : *type);
    word[length] = ' ';
    for (size_t i = 0; i < sizeof translations / sizeof *translations; i++)
        if (strstr(translations[i].words, word)) return translations[i].advice;
    return NULL;
}
