export const USAGE = `Usage: simplicial-cone project GENERATORS POINTS [OPTIONS]
       simplicial-cone nnls A B [OPTIONS]`;

export const HELP = `${USAGE}

Both commands fit each column b of the second table with the columns of the first,
the matrix A: they find the x ≥ 0 that minimises ‖Ax − b‖. The columns of A are called
generators, and those of the second table samples or points.

nnls writes a row for each sample: its status, the residual ‖Ax − b‖ and the
coefficients x. project calls the residual the distance, and adds the fitted values Ax,
which are the projection of b onto the cone of all Ax with x ≥ 0.

Tables are CSV, TSV, whitespace-separated text, GCT, JSON, .npy or Matrix Market,
gzipped or not; - is standard input. Rows are matched by label if both files have
labels, and else by position. With no arguments at all, a built-in example runs.

Options:
  -f, --format csv|tsv|json   default: by the ending of FILE, or csv
  -o, --output FILE           default: standard output
  --generators rows|columns   where the first file has its generators; default: columns
  --points rows|columns       where the second file has its samples; default: columns
  --rows common               use only the labelled rows that both files have
  --rows position             match rows by their order, whatever their labels
  --extra-rows skip           leave out labelled rows that only the second file has
  --drop NAME                 leave out a column, by its name or else its number
  --drop-row LABEL            leave out a row, by its label or else its line
  --missing zero              read empty cells as 0
  --missing-value X|none      what marks a missing value, such as -9999 or n.d.; for nnls
                              it implies --missing skip, unless --missing zero is given
  --time-limit MILLISECONDS   for solving all samples together; 5000 is five seconds
  -h, --help
  -v, --version

For nnls. Each X is one number, or but for --sum a list such as 0,0,-inf:
  --lower X, --upper X        bounds on the coefficients; default: 0 and inf
  --sum X                     what the coefficients must add up to
  --ridge X, --lasso X        penalties on the coefficients
  --missing skip              leave out cells that are empty, NA or NaN; one in A takes
                              its coordinate out of both files

For files that can be read in two ways. A pair such as yes,no is for each file in turn,
and an empty half, as in ",2", says nothing about its file:
  --decimal point|comma       the decimal mark
  --header yes|no|COUNT       how many rows hold names
  --row-labels yes|no|COUNT   how many columns hold labels
  --lines FIRST-LAST          the lines that hold the table, such as 5-40 or 5-
  --comments yes|no           whether every line that begins with # is a comment
  --encoding NAME             such as windows-1252; default: UTF-8, or by the byte-order mark
  --empty-rows skip           drop empty rows, wherever each file has them
  --totals none               no row or column is a total

Exit code: 0 all optimal, 1 could not finish, 2 bad input, 3 a result is not optimal.
`;
