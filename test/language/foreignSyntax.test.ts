import { check } from '../support/fixture';

describe('forms from other languages', () => {
  it('are answered outside a block', () => {
    check(`
      #define READ 3
    ; ^^^^^^^^^^^^^^ syntax: \`.equ NAME, VALUE\`
      #include "a.h"
    ; ^^^^^^^^^^^^^^ syntax: \`.include "file"\`
      test reads
      ;    ^^^^^ syntax: Expected text in quotes, but found
      end`);
  });

  it('are answered in a sequence', () => {
    check(`
      sequence broken
          select #1
      ;          ^ syntax: A number takes no sign in front
          again
      ;   ^^^^^ syntax: If it is a label, write \`again:\`
      endsequence
    ; ^^^^^^^^^^^ syntax: a plain \`end\`
      sequence counted_from_zero
          select 0
          shift_n1 1
      ;   ^^^^^^^^^^ shift-without-select: the first select line is \`select 1\`
          deselect
      end`);
  });

  it('are answered in a routine, each with one error', () => {
    check(`
      sequence s(words = 1)
      end
      routine main
          let n = 0
          if n == 1
          elif n == 2
      ;   ^^^^^^^^^^^ syntax: Write \`else if\`
          endif
      ;   ^^^^^ syntax: a plain \`end\`
          while n < 3
              ++n
      ;       ^^^ syntax: \`n++\`
              let n += 1
      ;       ^^^^^^^^^^ syntax: leave \`let\` out
              n[0] = 1
      ;       ^^^^^^^^ syntax: cannot be changed in place
          end
          for i in 3
      ;   ^^^^^^^^^^ syntax: \`repeat COUNT as NAME\`
          end
          unsigned int width = 8
      ;   ^^^^^^^^^^^^^^^^^^^^^^ syntax: \`let NAME = VALUE\`
          print width ? 1 : 2
      ;               ^ syntax: Write \`if\` and \`else\`
          print -1
      ;         ^ syntax: Integers are unsigned
          wait 5 ms
      ;   ^^^^^^^^^ syntax: \`delay AMOUNT us\`
          load s(words = 2)
      ;   ^^^^^^^^^^^^^^^^^ syntax: by their position
          send(3, 0)
      ;   ^^^^ syntax: The form is \`send VALUE, ...\`
          recv 8
      ;   ^^^^ syntax: write \`recv(length)\`
          load
      ;   ^^^^ syntax: Expected a name, but the line ends
      end`);
  });
});
