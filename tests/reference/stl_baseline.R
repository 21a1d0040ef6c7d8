# Prints the seconds that R's stl takes with periods 24 and 8,760 on 26,304 rows of 24 columns.
set.seed(1)
x <- matrix(rnorm(26304 * 24), ncol = 24)
remainder <- function(v) {
  for (p in c(24, 8760)) {
    parts <- stl(ts(v, frequency = p), "periodic")$time.series
    v <- parts[, 2] + parts[, 3]
  }
  parts[, 3]
}
cat(median(replicate(5, system.time(apply(x, 2, remainder))[["elapsed"]])))
