% Octave's kmeans with the city-block distance: octave -q with_octave.m [fit]
pkg load statistics
is_fit = ! isempty (argv ());
while (numel (head = scanf ("%d", 4)) == 4)
  [n, d, k, last] = num2cell (head){:};
  points = scanf ("%f", [d, n])';
  if (is_fit)
    rand ("state", last);
    options = {"Replicates", 3};
  else
    options = {"Start", scanf("%f", [d, k])', "MaxIter", last};
  end
  [labels, centers, sums] = kmeans (points, k, "Distance", "cityblock", options{:});
  printf ("centers %s labels %s", sprintf ("%.17g ", centers'), sprintf ("%d ", labels));
  printf ("objective %.17g end\n", sum (sums));
  fflush (stdout);
end
