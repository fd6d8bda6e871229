/* Arithmetic on values: exact where it can be, and as the language has it where that differs. */
#ifndef FORMATS_READ_ARITHMETIC_H
#define FORMATS_READ_ARITHMETIC_H

#include "formats/read/value.h"

/* A place where the program computes something other than what a reader of it would think. */
typedef struct trap {
    enum { TRAP_NONE, TRAP_INTEGER_DIVISION, TRAP_SINGLE_PRECISION } kind;
    const token *first, *last;
    double result;
} trap;

typedef struct calculator {
    pool *pool;
    const dialect *dialect;
    trap trap; /* the first of the worst kind since it was cleared */
} calculator;

const value *arithmetic_literal(calculator *c, const token *t);
const value *arithmetic_pi(calculator *c, const token *at);

/* `operation` is one of + - * / ^, TOKEN_RATIO or TOKEN_FLOOR. Lists are taken entry by entry. */
const value *arithmetic_combine(calculator *c, char operation, const token *at, const value *a,
                                const value *b);
const value *arithmetic_negate(calculator *c, const token *at, const value *v);

/* The same value as a real number of full precision. */
const value *arithmetic_widen(calculator *c, const value *v);

/* A function of one number, such as sqrt, by any of its usual names. NULL if there is none of that name. */
const value *arithmetic_function(calculator *c, const char *name, size_t length, const token *at,
                                 const value *v);

#endif
