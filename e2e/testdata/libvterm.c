/* Feeds each stream on standard input to a fresh libvterm, and prints the screen that it ends on.
 * A stream is a line "ROWS COLS LENGTH" and that many bytes. A screen is one line: the cursor's row and
 * column, then each cell's code point, reverse flag and blink flag. */
#include <stdio.h>
#include <vterm.h>

int main(void) {
  static char stream[1 << 16];
  int rows, cols;
  size_t length;
  while (scanf("%d %d %zu", &rows, &cols, &length) == 3) {
    if (getchar() != '\n' || length > sizeof stream || fread(stream, 1, length, stdin) != length) return 1;
    VTerm *terminal = vterm_new(rows, cols);
    VTermScreen *screen = vterm_obtain_screen(terminal);
    vterm_set_utf8(terminal, 0);
    vterm_screen_reset(screen, 1);
    vterm_input_write(terminal, stream, length);

    VTermPos at;
    vterm_state_get_cursorpos(vterm_obtain_state(terminal), &at);
    printf("%d %d", at.row, at.col);
    for (at.row = 0; at.row < rows; at.row++) {
      for (at.col = 0; at.col < cols; at.col++) {
        VTermScreenCell cell;
        vterm_screen_get_cell(screen, at, &cell);
        printf(" %u %d %d", cell.chars[0], cell.attrs.reverse, cell.attrs.blink);
      }
    }
    putchar('\n');
    vterm_free(terminal);
  }
  return 0;
}
