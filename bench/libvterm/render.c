/* What "faceplate render" does, with libvterm: feeds a file to a screen of 4 by 20,
 * and prints its rows. Standard error gets the seconds spent inside the library. */
#include <stdio.h>
#include <time.h>
#include <vterm.h>

enum { ROWS = 4, COLS = 20 };

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec + t.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
  FILE *in = argc == 2 ? fopen(argv[1], "rb") : NULL;
  if (!in) return 2;
  VTerm *terminal = vterm_new(ROWS, COLS);
  VTermScreen *screen = vterm_obtain_screen(terminal);
  vterm_set_utf8(terminal, 0);
  vterm_screen_set_damage_merge(screen, VTERM_DAMAGE_SCREEN);
  vterm_screen_reset(screen, 1);

  static char buffer[64 << 10];
  double inside = 0;
  for (size_t n; (n = fread(buffer, 1, sizeof buffer, in)) > 0;) {
    double start = now();
    vterm_input_write(terminal, buffer, n);
    inside += now() - start;
  }
  for (int row = 0; row < ROWS; row++) {
    VTermRect cells = {.start_row = row, .end_row = row + 1, .start_col = 0, .end_col = COLS};
    printf("%.*s\n", (int)vterm_screen_get_text(screen, buffer, sizeof buffer, cells), buffer);
  }
  fprintf(stderr, "%f", inside);
  return 0;
}
