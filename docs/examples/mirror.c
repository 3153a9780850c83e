/* An encoder and a decoder for the codes mirror:n=,t= in C99.
 *
 *     cc -O2 -o mirror mirror.c
 *     affixcodes guard mirror:n=255,t=4 --program ./mirror
 *
 * It follows implementing.md, and uses the symbols of that page. The line
 * protocol is in guard.md. A process serves one code, so the code's constants
 * are global.
 *
 * Strings, walks and words count from 1, as in the manual. Messages count from
 * 0, and entry i of a polynomial is the coefficient of x^i.
 */
#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_LENGTH = 8192,     /* longer codes are skipped */
    ROOM = MAX_LENGTH + 2, /* a walk has up to n + 1 steps, counted from 1 */
    MAX_FIELD = 1 << 14,   /* the field for MAX_LENGTH / 2 symbols */
    ERASED = -1            /* in place of a symbol */
};

static int n, t;       /* the length, and the errors to correct */
static int N, r, b;    /* the BCH code's length, checks and first root */
static int L, E, Z, K; /* the walk's steps, end height, zeros and bits */
static int k;          /* message bits */

/* ---- Large numbers ---------------------------------------------------- */

/* Base 256 suits the arithmetic coder, which shifts by whole bytes. */
typedef struct {
    int size;                   /* without leading zeros, so 0 has size 0 */
    uint8_t byte[ROOM / 8 + 8]; /* lowest first, and all 0 from `size` on */
} Number;

static void trim(Number *x)
{
    while (x->size > 0 && x->byte[x->size - 1] == 0)
        x->size--;
}

static int get_bit(const Number *x, int place)
{
    return (x->byte[place / 8] >> (place % 8)) & 1;
}

static void set_bit(Number *x, int place)
{
    x->byte[place / 8] |= 1 << (place % 8);
    if (x->size <= place / 8)
        x->size = place / 8 + 1;
}

static bool is_less(const Number *x, const Number *y)
{
    if (x->size != y->size)
        return x->size < y->size;
    for (int i = x->size - 1; i >= 0; i--)
        if (x->byte[i] != y->byte[i])
            return x->byte[i] < y->byte[i];
    return false;
}

static void add(Number *x, const Number *y)
{
    int i, carry = 0;
    for (i = 0; i < y->size || carry; i++) {
        carry += x->byte[i] + y->byte[i];
        x->byte[i] = carry & 255;
        carry >>= 8;
    }
    if (x->size < i)
        x->size = i;
}

/* y must not be greater than x. */
static void subtract(Number *x, const Number *y)
{
    int borrow = 0;
    for (int i = 0; i < y->size || borrow; i++) {
        int difference = x->byte[i] - y->byte[i] - borrow;
        x->byte[i] = (uint8_t)difference;
        borrow = difference < 0;
    }
    trim(x);
}

static void multiply(Number *x, int factor)
{
    long carry = 0;
    int i;
    for (i = 0; i < x->size || carry; i++) {
        carry += (long)x->byte[i] * factor;
        x->byte[i] = carry & 255;
        carry >>= 8;
    }
    x->size = i;
}

/* Rounds down. */
static void divide(Number *x, long divisor)
{
    long rest = 0;
    for (int i = x->size - 1; i >= 0; i--) {
        rest = rest * 256 + x->byte[i];
        x->byte[i] = (uint8_t)(rest / divisor);
        rest %= divisor;
    }
    trim(x);
}

/* ---- Walks ------------------------------------------------------------ */

/* K = floor(log2(C - floor(C / 2^22))), where C = binomial(L, Z). The margin
 * pays for the rounding in share_of. */
static int bits_of_a_walk(void)
{
    Number walks = {1, {1}};
    for (int i = 1; i <= Z; i++) {
        multiply(&walks, L - Z + i);
        divide(&walks, i); /* exact, as this is binomial(L - Z + i, i) */
    }
    Number margin = walks;
    divide(&margin, 1L << 22);
    subtract(&walks, &margin);

    int place = 8 * walks.size - 1;
    while (!get_bit(&walks, place))
        place--;
    return place;
}

/* The part of `width` that goes to a step down. Only the top 7 bytes count. */
static Number share_of(const Number *width, int zeros, int left)
{
    int shift = width->size > 7 ? width->size - 7 : 0;
    uint64_t top = 0;
    for (int i = width->size - 1; i >= shift; i--)
        top = (top << 8) | width->byte[i];

    /* top * zeros / left, in two parts because the product may pass 64 bits */
    uint64_t part = top / left * zeros + top % left * zeros / left;

    Number share = {width->size, {0}};
    for (int i = shift; part > 0; i++, part >>= 8)
        share.byte[i] = part & 255;
    trim(&share);
    return share;
}

/* Spends the first K bits of a message on L steps, of which Z are 0. */
static void message_to_steps(const int *message, int *step)
{
    Number x = {0, {0}}, width = {0, {0}};
    for (int i = 0; i < K; i++)
        if (message[i])
            set_bit(&x, K - 1 - i);
    set_bit(&width, K);

    for (int i = 1, zeros = Z; i <= L; i++) {
        Number share = share_of(&width, zeros, L + 1 - i);
        step[i] = !is_less(&x, &share);
        if (step[i]) {
            subtract(&width, &share);
            subtract(&x, &share);
        } else {
            width = share;
            zeros--;
        }
    }
}

/* The way back. It fails for the steps that no message leads to. */
static bool steps_to_message(const int *step, int *message)
{
    Number x = {0, {0}}, width = {0, {0}};
    set_bit(&width, K);

    for (int i = 1, zeros = Z; i <= L; i++) {
        Number share = share_of(&width, zeros, L + 1 - i);
        if (step[i]) {
            subtract(&width, &share);
            add(&x, &share);
        } else {
            width = share;
            zeros--;
        }
    }
    for (int i = 0; i < K; i++)
        message[i] = get_bit(&x, K - 1 - i);
    return width.size > 0;
}

static int rise(int step)
{
    return step ? 1 : -1;
}

/* Turns up each step that reaches a new low, so the walk stays at 0 or above. */
static void lift(int *step)
{
    int height = 0, lowest = 0;
    for (int i = 1; i <= L; i++) {
        height += rise(step[i]);
        if (height < lowest) {
            lowest = height;
            step[i] = 1;
        }
    }
}

static int end_height(const int *step)
{
    int height = 0;
    for (int i = 1; i <= L; i++)
        height += rise(step[i]);
    return height;
}

/* Each lifted step raised the end by 2, and is the last step up from its
 * height. Going backwards meets these steps from the highest to the lowest. */
static void unlift(int *step)
{
    int height = end_height(step);
    int lifted = (height - E) / 2;
    for (int i = L; lifted > 0; i--) {
        height -= rise(step[i]);
        if (height == lifted - 1) {
            step[i] = 0;
            lifted--;
        }
    }
}

static bool is_walk(const int *step)
{
    int height = 0;
    for (int i = 1; i <= L && height >= 0; i++)
        height += rise(step[i]);
    return height >= E;
}

/* Fills the outer N - r bits at each end of a string. */
static void fold(const int *step, int *string)
{
    for (int j = 1; j <= N - r; j++) {
        string[j] = 1 - step[2 * j];
        string[n + 1 - j] = step[2 * j + 1];
    }
}

static void unfold(const int *string, int *step)
{
    step[1] = 1;
    for (int j = 1; j <= N - r; j++) {
        step[2 * j] = 1 - string[j];
        step[2 * j + 1] = string[n + 1 - j];
    }
}

/* ---- The field GF(2^m), and the symbols in it --------------------------- */

static int order;                /* of alpha, which is 2^m - 1 */
static int power[2 * MAX_FIELD]; /* twice over, so a product needs no modulo */
static int logarithm[MAX_FIELD];
static int element_of[4];        /* what each symbol stands for */

static void make_field(void)
{
    /* Only an even m has GF(4) as a subfield. */
    static const int primitive[] = {
        [2] = 0x7,    [4] = 0x13,    [6] = 0x43,    [8] = 0x11d,
        [10] = 0x409, [12] = 0x1053, [14] = 0x402b,
    };
    int m = 2;
    while (N >= 1 << m)
        m += 2;
    order = (1 << m) - 1;

    for (int i = 0, x = 1; i < order; i++) {
        power[i] = power[i + order] = x;
        logarithm[x] = i;
        x <<= 1;
        if (x >> m)
            x ^= primitive[m];
    }
    element_of[1] = 1;
    element_of[2] = power[order / 3];
    element_of[3] = element_of[2] ^ 1;
}

/* ERASED for an element outside GF(4). */
static int symbol_of(int element)
{
    for (int symbol = 0; symbol < 4; symbol++)
        if (element_of[symbol] == element)
            return symbol;
    return ERASED;
}

/* alpha^exponent, also for a negative exponent. */
static int alpha_to(int exponent)
{
    return power[exponent % order + order];
}

static int times(int x, int y)
{
    return x && y ? power[logarithm[x] + logarithm[y]] : 0;
}

/* y must not be 0. */
static int over(int x, int y)
{
    return times(x, power[order - logarithm[y]]);
}

static int evaluate(const int *polynomial, int degree, int x)
{
    int value = 0;
    for (int i = degree; i >= 0; i--)
        value = times(value, x) ^ polynomial[i];
    return value;
}

/* Multiplies a polynomial of the given degree by slope * x + constant. */
static void times_linear(int *polynomial, int degree, int slope, int constant)
{
    polynomial[degree + 1] = 0;
    for (int i = degree; i >= 0; i--) {
        polynomial[i + 1] ^= times(polynomial[i], slope);
        polynomial[i] = times(polynomial[i], constant);
    }
}

/* The coefficient of x^i in the product of two polynomials. */
static int product_term(const int *p, const int *q, int i)
{
    int term = 0;
    for (int j = 0; j <= i; j++)
        term ^= times(p[j], q[i - j]);
    return term;
}

/* ---- The BCH code of distance t + 1 over GF(4) -------------------------- */

static int generator[ROOM];

/* Marks the exponents of the generator's roots, and counts them. Each root
 * brings its 4th power along, which keeps the coefficients in GF(4). */
static int mark_roots(int first_root, bool *is_root)
{
    int count = 0;
    memset(is_root, 0, order * sizeof *is_root);
    for (int j = first_root; j < first_root + t; j++)
        for (int i = j % order; !is_root[i]; i = 4 * i % order) {
            is_root[i] = true;
            count++;
        }
    return count;
}

static void make_generator(void)
{
    bool is_root[MAX_FIELD];
    int checks_from_0 = mark_roots(0, is_root);
    int checks_from_1 = mark_roots(1, is_root);
    b = checks_from_0 < checks_from_1 ? 0 : 1;
    r = mark_roots(b, is_root);

    generator[0] = 1;
    for (int i = 0, degree = 0; i < order; i++)
        if (is_root[i])
            times_linear(generator, degree++, 1, power[i]);
}

/* Sets the last r symbols of a word from the others, by long division. */
static void append_checks(int *word)
{
    int rest[ROOM];
    for (int j = 1; j <= N; j++)
        rest[j] = j <= N - r ? element_of[word[j]] : 0;
    for (int j = 1; j <= N - r; j++)
        for (int i = 1; i <= r; i++)
            rest[j + i] ^= times(rest[j], generator[r - i]);
    for (int j = N - r + 1; j <= N; j++)
        word[j] = symbol_of(rest[j]);
}

/* Gives the t syndromes, and tells whether all are 0, as for a codeword. */
static bool find_syndromes(const int *word, int *syndrome)
{
    int polynomial[ROOM];
    bool all_zero = true;
    for (int j = 1; j <= N; j++)
        polynomial[N - j] = element_of[word[j]];
    for (int i = 0; i < t; i++) {
        syndrome[i] = evaluate(polynomial, N - 1, alpha_to(b + i));
        all_zero = all_zero && syndrome[i] == 0;
    }
    return all_zero;
}

/* Puts 0 for each erased symbol, and starts the locator: the polynomial with
 * the root alpha^(j - N) for each bad position j. Returns their number. */
static int locate_erasures(int *word, int *locator)
{
    int erasures = 0;
    memset(locator, 0, (t + 1) * sizeof *locator);
    locator[0] = 1;
    for (int j = 1; j <= N; j++)
        if (word[j] == ERASED) {
            word[j] = 0;
            times_linear(locator, erasures++, alpha_to(N - j), 1);
        }
    return erasures;
}

/* Berlekamp-Massey: extends the locator of the erasures to the errors. Each
 * erasure has used up one syndrome. Returns the number of bad positions. */
static int locate_errors(const int *syndrome, int erasures, int *locator)
{
    int bad = erasures;
    int earlier[ROOM]; /* the locator before `bad` last grew, scaled and shifted */
    memcpy(earlier, locator, (t + 1) * sizeof *locator);

    for (int i = erasures; i < t; i++) {
        int discrepancy = product_term(locator, syndrome, i);
        bool grows = discrepancy != 0 && 2 * bad <= i + erasures;
        times_linear(earlier, t - 1, 1, 0);
        for (int j = 0; j <= t; j++) {
            int before = locator[j];
            locator[j] ^= times(discrepancy, earlier[j]);
            if (grows)
                earlier[j] = over(before, discrepancy);
        }
        if (grows)
            bad = i + 1 + erasures - bad;
    }
    return bad;
}

/* Forney's formula gives the error at each root of the locator. */
static bool mend(int *word, const int *syndrome, const int *locator, int bad)
{
    int evaluator[ROOM], derivative[ROOM];
    for (int i = 0; i < bad; i++) {
        evaluator[i] = product_term(locator, syndrome, i);
        derivative[i] = i % 2 == 0 ? locator[i + 1] : 0; /* since 1 + 1 = 0 */
    }
    for (int j = 1; j <= N; j++) {
        int x = alpha_to(j - N);
        if (evaluate(locator, bad, x) != 0)
            continue;
        int slope = evaluate(derivative, bad - 1, x);
        if (slope == 0)
            return false; /* a double root */
        int value = over(evaluate(evaluator, bad - 1, x), slope);
        int error = symbol_of(times(value, alpha_to((N - j) * (1 - b))));
        if (error == ERASED)
            return false;
        word[j] ^= error;
    }
    return true;
}

/* Succeeds if 2 * errors + erasures <= t, and gives nothing but codewords. */
static bool correct(int *word)
{
    int locator[ROOM], syndrome[ROOM];
    int erasures = locate_erasures(word, locator);
    if (erasures > t)
        return false;
    find_syndromes(word, syndrome);
    int bad = locate_errors(syndrome, erasures, locator);

    /* Roots outside the word mend nothing, which the new syndromes show. */
    return mend(word, syndrome, locator, bad) && find_syndromes(word, syndrome);
}

/* ---- Encoding ----------------------------------------------------------- */

/* Symbol j holds the parities of the prefix and the suffix of j bits. This
 * gives the N - r symbols that the walk fixes. */
static void string_to_symbols(const int *string, int *word)
{
    for (int j = 1, symbol = 0; j <= N - r; j++) {
        symbol ^= 2 * string[j] + string[n + 1 - j];
        word[j] = symbol;
    }
}

/* This gives every bit but the middle one of an odd length. */
static void symbols_to_string(const int *word, int *string)
{
    for (int j = 1; j <= N; j++) {
        int change = word[j] ^ (j > 1 ? word[j - 1] : 0);
        string[j] = change >> 1;
        string[n + 1 - j] = change & 1;
    }
}

static void encode(const int *message, int *string)
{
    int step[ROOM], word[ROOM];
    message_to_steps(message, step);
    lift(step);
    fold(step, string);
    string_to_symbols(string, word);
    append_checks(word);
    symbols_to_string(word, string);
    if (n % 2)
        string[N + 1] = message[K];
}

/* ---- Decoding ----------------------------------------------------------- */

/* What arrived at one size. A readout is an array of these, from 0 to n. */
typedef struct {
    long count; /* of compositions */
    int lo, hi; /* their least and greatest mass */
} Size;

static bool is_erased(Size size)
{
    return size.count != 2;
}

static int count_erased(const Size *readout)
{
    int erased = 0;
    for (int j = 1; j <= n; j++)
        erased += is_erased(readout[j]);
    return erased;
}

/* A prefix and the suffix after it make up the string, so the sizes j and
 * n - j tell its weight twice. Returns -1 if no such pair agrees. */
static int vote_for_weight(const Size *readout)
{
    int votes[ROOM] = {0}, winner = -1;
    for (int j = 0; j <= N; j++) {
        Size near = readout[j], far = readout[n - j];
        int weight = near.lo + far.hi;
        if (is_erased(near) || is_erased(far) || weight != near.hi + far.lo)
            continue;
        votes[weight]++;
        if (winner < 0 || votes[weight] > votes[winner])
            winner = weight;
    }
    return winner;
}

/* A wrong mass can make a weight negative, where % 2 would give -1. */
static int parities(int prefix_weight, int suffix_weight)
{
    return 2 * (abs(prefix_weight) % 2) + abs(suffix_weight) % 2;
}

/* Symbol j, from its copies at the sizes j and n - j. */
static int merge_copies(const Size *readout, int weight, int j, bool trust_one)
{
    Size near = readout[j], far = readout[n - j];
    int first = ERASED, second = ERASED;
    if (!is_erased(near))
        first = parities(near.lo, near.hi);
    if (!is_erased(far) && 2 * j != n)
        second = parities(weight - far.hi, weight - far.lo);

    if (trust_one && first == ERASED)
        return second;
    if (trust_one && second == ERASED)
        return first;
    return first == second ? first : ERASED;
}

/* Tests 2e + f <= 2t for an ordered string, whose lesser mass is the prefix's. */
static bool is_within_budget(const Size *readout, const int *string)
{
    int cost = 0, prefix = 0, suffix = 0;
    for (int j = 1; j <= n; j++) {
        prefix += string[j];
        suffix += string[n + 1 - j];
        if (is_erased(readout[j]))
            cost += 1;
        else if (readout[j].lo != prefix || readout[j].hi != suffix)
            cost += 2;
    }
    return cost <= 2 * t;
}

/* One trial. It succeeds only with the one codeword within the budget. */
static bool trial(const Size *readout, int weight, bool trust_one, int *string)
{
    int word[ROOM], step[ROOM];
    for (int j = 1; j <= N; j++)
        word[j] = merge_copies(readout, weight, j, trust_one);
    if (!correct(word))
        return false;

    symbols_to_string(word, string);
    if (n % 2) {
        /* The last symbol has the parities of the two halves. */
        int last = N > 0 ? word[N] : 0;
        string[N + 1] = (weight + (last >> 1) + (last & 1)) % 2;
    }
    unfold(string, step);
    return is_walk(step) && is_within_budget(readout, string);
}

/* Which symbols are best erased depends on the damage. Within the budget, at
 * least one of the two choices is right. */
static bool find_codeword(const Size *readout, int *string)
{
    int weight = vote_for_weight(readout);
    if (weight < 0)
        return false;
    return trial(readout, weight, true, string)
        || trial(readout, weight, false, string);
}

/* Returns the reason for a refusal, or NULL if there is a message. */
static const char *decode(const Size *readout, int *message)
{
    int string[ROOM], step[ROOM];
    if (count_erased(readout) > 2 * t)
        return "too-many-erasures";
    if (!find_codeword(readout, string))
        return "no-codeword";

    unfold(string, step);
    unlift(step);
    if (!steps_to_message(step, message))
        return "no-message";
    if (n % 2)
        message[K] = string[N + 1];
    return NULL;
}

/* ---- The line protocol -------------------------------------------------- */

static void fail(const char *why)
{
    fprintf(stderr, "mirror: %s\n", why);
    exit(EXIT_FAILURE);
}

/* Lines have no limit, so input is read word by word. A word too long for
 * `text`, such as the name of some other code, is cut short. */
static bool read_word(char *text, int room)
{
    int c = getchar(), length = 0;
    while (isspace(c))
        c = getchar();
    for (; c != EOF && !isspace(c); c = getchar())
        if (length < room - 1)
            text[length++] = (char)c;
    text[length] = '\0';
    return length > 0;
}

static int read_number(void)
{
    int number;
    if (scanf("%d", &number) != 1 || number < 0)
        fail("expected a number");
    return number;
}

static void skip_line(void)
{
    int c = getchar();
    while (c != EOF && c != '\n')
        c = getchar();
}

static void write_bits(const int *bit, int count)
{
    for (int i = 0; i < count; i++)
        putchar('0' + bit[i]);
    puts(count > 0 ? "" : "-");
}

/* Derives the constants from n and t, and tells whether that code exists. */
static bool make_code(void)
{
    if (n < 1 || n > MAX_LENGTH || t > n / 4)
        return false;
    N = n / 2;
    make_field();
    make_generator();
    if (2 * r >= n - N)
        return false;
    L = 2 * (N - r) + 1;
    E = 2 * r + 1;
    Z = (L - E) / 2;
    K = bits_of_a_walk();
    k = K + n % 2;
    return true;
}

/* code NAME n h t k */
static bool answer_code(void)
{
    char name[16];
    read_word(name, sizeof name);
    n = read_number();
    read_number(); /* h is 1 in this family */
    t = read_number();
    skip_line(); /* k follows from n and t */

    bool offered = strncmp(name, "mirror:", 7) == 0 && make_code();
    puts(offered ? "encode decode" : "skip");
    return offered;
}

/* encode BITS */
static void answer_encode(void)
{
    char text[ROOM];
    int message[ROOM], string[ROOM];
    read_word(text, sizeof text);
    if (strspn(text, "01") != (size_t)k)
        fail("expected a message of k bits");
    for (int i = 0; i < k; i++)
        message[i] = text[i] - '0';
    encode(message, string);
    write_bits(string + 1, n);
}

/* A size may hold any number of masses, but they matter only if it holds two. */
static void read_composition(Size *readout)
{
    int zeros = read_number();
    int ones = read_number();
    if (zeros > n - ones || zeros + ones == 0)
        fail("expected a size from 1 to n");

    Size *size = &readout[zeros + ones];
    if (size->count == 0 || ones < size->lo)
        size->lo = ones;
    if (size->count == 0 || ones > size->hi)
        size->hi = ones;
    size->count++;
}

/* decode COUNT zeros ones zeros ones ... */
static void answer_decode(void)
{
    Size readout[ROOM] = {{2, 0, 0}}; /* size 0 is known without being sent */
    int message[ROOM];
    for (int count = read_number(); count > 0; count--)
        read_composition(readout);

    const char *refusal = decode(readout, message);
    if (refusal)
        printf("refused %s\n", refusal);
    else
        write_bits(message, k);
}

int main(void)
{
    char request[16];
    bool have_code = false;
    while (read_word(request, sizeof request)) {
        if (strcmp(request, "code") == 0)
            have_code = answer_code();
        else if (have_code && strcmp(request, "encode") == 0)
            answer_encode();
        else if (have_code && strcmp(request, "decode") == 0)
            answer_decode();
        else
            fail("unexpected request");
        fflush(stdout); /* the guard waits for each answer */
    }
    return 0;
}
