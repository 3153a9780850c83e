/* A codec for `affixcodes guard --program`: the `ordered` codes of length at most 30.
 *
 * A message is a number. Arithmetic coding turns it into a string of n + 1 steps with a fixed
 * number of zeros. Lifting makes that a walk that never goes below 0, and folding the walk gives
 * an ordered string, whose lesser masses are its prefix weights. */

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST = 30 };
static int n, k;

/* Step i of the walk is a bit from the front, inverted, for odd i, and one from the back else. */
static int position(int i) { return i % 2 ? i / 2 : n - i / 2; }

static void encode(uint64_t number, int *word) {
    uint64_t width = UINT64_C(1) << k;
    int zeros = (n + 1) / 2, height = 0;
    for (int i = 0; i <= n; i++) {
        uint64_t share = width * zeros / (n + 1 - i);
        int up = number >= share;
        if (up) number -= share, width -= share;
        else width = share, zeros--;
        if (!up && height == 0) up = 1; /* a step to a new low is turned up */
        else height += up ? 1 : -1;
        if (i > 0) word[position(i)] = up ^ i % 2;
    }
}

/* Returns 0 if no message encodes to this ordered word. */
static int message_of(const int *word, uint64_t *number) {
    int steps[LONGEST + 1], last_visit[LONGEST + 2], height = 0, zeros = (n + 1) / 2;
    for (int i = 0; i <= n; i++) {
        steps[i] = i == 0 || word[position(i)] ^ i % 2;
        last_visit[height] = i;
        height += steps[i] ? 1 : -1;
    }
    for (int level = 0; level < height / 2; level++) steps[last_visit[level]] = 0;
    uint64_t width = UINT64_C(1) << k;
    *number = 0;
    for (int i = 0; i <= n; i++) {
        uint64_t share = width * zeros / (n + 1 - i);
        if (steps[i]) *number += share, width -= share;
        else width = share, zeros--;
    }
    return width > 0;
}

/* Reads one readout. Returns the reason for a refusal, or NULL. */
static const char *decode(uint64_t *number) {
    int count = 0, seen[LONGEST + 1] = {0}, lo[LONGEST + 1] = {0}, hi[LONGEST + 1] = {0};
    int word[LONGEST];
    if (scanf("%d", &count) != 1) return "invalid-readout";
    while (count--) {
        int zeros, ones;
        if (scanf("%d %d", &zeros, &ones) != 2) return "invalid-readout";
        int size = zeros + ones;
        if (!seen[size]++ || ones < lo[size]) lo[size] = ones;
        if (ones > hi[size]) hi[size] = ones;
    }
    for (int size = 1; size <= n; size++)
        if (seen[size] != 2) return "too-many-erasures";
    for (int size = 1; size <= n; size++) {
        word[size - 1] = lo[size] - lo[size - 1];
        if (word[size - 1] != 0 && word[size - 1] != 1) return "no-codeword";
    }
    for (int size = 1; size <= n; size++) /* the greater mass is the suffix's */
        if (hi[size] != lo[n] - lo[n - size]) return "no-codeword";
    return message_of(word, number) ? NULL : "no-message";
}

int main(void) {
    char request[8], text[256];
    int h, t, word[LONGEST];
    if (scanf("code %255s %d %d %d %d", text, &n, &h, &t, &k) != 5 ||
        strncmp(text, "ordered:", 8) != 0 || n > LONGEST) {
        puts("skip");
        return 0;
    }
    puts("encode decode");
    while (fflush(stdout) == 0 && scanf("%7s", request) == 1) {
        uint64_t number = 0;
        if (strcmp(request, "encode") == 0) {
            if (scanf("%255s", text) != 1) return 1;
            for (int i = 0; i < k; i++) number = 2 * number + (text[i] == '1');
            encode(number, word);
            for (int i = 0; i < n; i++) putchar('0' + word[i]);
        } else {
            const char *reason = decode(&number);
            if (reason) printf("refused %s", reason);
            else if (k == 0) putchar('-');
            else for (int i = k - 1; i >= 0; i--) putchar('0' + (number >> i & 1));
        }
        putchar('\n');
    }
    return 0;
}
