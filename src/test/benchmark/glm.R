# For scripts/benchmark: times R's glm and the tails of Z on rows that are already in memory.
args <- commandArgs(trailingOnly = TRUE)
parts <- list.files(args[1], full.names = TRUE)
values <- unlist(lapply(parts, function(f) readBin(f, "double", file.size(f) / 8, endian = "little")))
rows <- as.data.frame(matrix(values, ncol = as.integer(args[2]) + 2, byrow = TRUE))
rm(values)
names(rows)[1:2] <- c("y", "d")
seconds <- system.time({
  p <- fitted(suppressWarnings(glm(d ~ . - y, binomial, rows, model = FALSE)))
  z <- rows$y * ifelse(rows$d == 1, 1 / p, -1 / (1 - p))
  k <- round(16 * log(length(z)))
  ends <- sort(z, partial = c(k, length(z) - k))
})[["elapsed"]]
cat(sprintf("r %.6f\nr.answer %.6f\n", seconds, mean(z)))
