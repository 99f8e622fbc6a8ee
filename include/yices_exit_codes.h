/* The exit statuses that clients of Yices know by name. Licence: MIT OR Apache-2.0. */

#ifndef __YICES_EXIT_CODES_H
#define __YICES_EXIT_CODES_H

#include <stdlib.h>

#define YICES_EXIT_SUCCESS 0
#define YICES_EXIT_OUT_OF_MEMORY 16
#define YICES_EXIT_SYNTAX_ERROR 17
#define YICES_EXIT_FILE_NOT_FOUND 18
#define YICES_EXIT_USAGE 19
#define YICES_EXIT_ERROR 20
#define YICES_EXIT_INTERRUPTED 21
#define YICES_EXIT_INTERNAL_ERROR 22
#define YICES_EXIT_SYSTEM_ERROR 23
#define YICES_EXIT_TLS_ERROR 24

#endif
