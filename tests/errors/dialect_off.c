// Without the pragma, and outside the block that has it, C is as before.

void in_a_block(void) {
#pragma cc68k extensible
    formula (int a) plus (int b) -> int { return a + b; }
}

int after(int n) {
    return n plus 1; // error: expected `;`
}

mark above; // error: `mark` is not a type
