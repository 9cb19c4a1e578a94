/* Contracts between the library's own parts, which `make DEBUG=1` asserts. A broken one is a bug in
 * aledg, never bad input, so it aborts. */
#ifndef ALEDG_BASE_REQUIRE_H
#define ALEDG_BASE_REQUIRE_H

#ifdef ALEDG_DEBUG
#define aledg_require(condition)                                                                   \
    ((condition) ? (void)0 : aledg_contract_broken(__FILE__, __LINE__, __func__, #condition))
#else
/* The condition is still compiled, but never evaluated. */
#define aledg_require(condition) ((void)(0 && (condition)))
#endif

_Noreturn void aledg_contract_broken(const char *file, int line, const char *function,
                                     const char *condition);

#endif
