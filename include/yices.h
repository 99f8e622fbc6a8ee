/*
 * The Yices interface, as mcsat provides it: mcsat.h, and the other spellings that clients of Yices use.
 * Licence: MIT OR Apache-2.0.
 */

#ifndef __YICES_H
#define __YICES_H
#define __YICES_TYPES_H
#define __YICES_LIMITS_H

#include <stddef.h>

#include "mcsat.h"

#ifndef __YICES_DLLSPEC__
#define __YICES_DLLSPEC__
#endif

#define __YICES_VERSION 2
#ifdef MCSAT_ABI_2_6
#define __YICES_VERSION_MAJOR 6
#define __YICES_VERSION_PATCHLEVEL 5
#else
#define __YICES_VERSION_MAJOR 7
#define __YICES_VERSION_PATCHLEVEL 0
#endif

#define STATUS_IDLE YICES_STATUS_IDLE
#define STATUS_SEARCHING YICES_STATUS_SEARCHING
#define STATUS_UNKNOWN YICES_STATUS_UNKNOWN
#define STATUS_SAT YICES_STATUS_SAT
#define STATUS_UNSAT YICES_STATUS_UNSAT
#define STATUS_ERROR YICES_STATUS_ERROR

/* Windows has its own meaning for these two. */
#ifndef STATUS_INTERRUPTED
#define STATUS_INTERRUPTED YICES_STATUS_INTERRUPTED
#endif
#ifndef NO_ERROR
#define NO_ERROR YICES_NO_ERROR
#endif

#define YICES_FF_CONSTANT YICES_ARITH_FF_CONSTANT
#define YICES_FF_SUM YICES_ARITH_FF_SUM

#endif
