/* One mistake gives one error, and reading goes on after it. */
int counter;
unknown_t first, *second;       // error: `unknown_t` is not a type
unknown_t *function(int);       // error: `unknown_t` is not a type

int names(void) {
  countr = 1;                   // error: `countr` is not declared; did you mean `counter`?
  countr++;
  first.member = second[countr]->next(*function(1), &countr) + sizeof countr;
  int array[countr] = {[countr] = countr};
  switch (countr) { case countr: return -countr ? (char)countr : !countr; }
  return countr;
}

int syntax(int i) {
  i = (1 + ;                    // error: expected an expression, found `;`
  for (int j = 0; j < ) {       // error: expected an expression, found `)`
    i++;
  }
  if (i) { i = 2 }              // error: expected `;`, found `}`
  )                             // error: expected a statement, found `)`
  ;
  return j;                     // error: `j` is not declared
}

int broken(int a b) { return a; }  // error: expected `)`, found a name
}                                  // error: expected a declaration, found `}`
int after = # 1;                   // error: stray `#`
int last = missing;                // error: `missing` is not declared
